// The .NET side of the XML suite: the types and samples of test/xml/contracts.js.
using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.Serialization;
using System.Text;
using System.Xml;
using System.Xml.Serialization;

[assembly: ContractNamespace("urn:kinds")]

[DataContract(Namespace = "urn:zoo"), KnownType(typeof(Dog)), KnownType(typeof(Cat))]
[XmlInclude(typeof(Dog)), XmlInclude(typeof(Cat))]
public abstract class Animal {
  [DataMember] public string name;
  [DataMember] public Animal friend;
}
[DataContract(Namespace = "urn:dogs")]
public class Dog : Animal {
  [DataMember] public int bark;
  [DataMember] public string Breed;
}
[DataContract(Name = "Feline", Namespace = "urn:zoo"), XmlType("Feline")]
public class Cat : Animal {
  [DataMember] public int lives = 9;
}
[DataContract(Namespace = "urn:zoo")]
public class Zoo {
  [DataMember] public Animal[] animals;
  [DataMember] public Dictionary<string, Animal> byName;
  [DataMember] public Animal[] favourites;
  [DataMember] public Animal star;
}

[DataContract(Namespace = "urn:company", IsReference = true)]
public class Department {
  [DataMember] public string Name;
  [DataMember] public List<Employee> Staff = new List<Employee>();
}
[DataContract(Namespace = "urn:company", IsReference = true)]
public class Employee {
  [DataMember] public int Id;
  [DataMember] public Department Department;
  [DataMember] public CompanyDesk Desk;
}
[DataContract(Name = "Desk", Namespace = "urn:company")]
public class CompanyDesk {
  [DataMember] public int floor;
  [DataMember] public Employee owner;
}

[DataContract] public enum Color { [EnumMember] Red, [EnumMember] Green }
[Flags] public enum Access { Read = 1, Write = 2, Admin = 4 }
[DataContract] public enum Size { [EnumMember(Value = "small")] Small, [EnumMember(Value = "large")] Large }
[DataContract] public class Box<T> { [DataMember] public T content; }
[DataContract(Name = "PageOf{0}")] public class Page<T> { [DataMember] public List<T> rows; }
[CollectionDataContract(Name = "TagList", Namespace = "urn:tags")] public class Tags : List<string> {}
[DataContract(Namespace = "")] public class Loose { [DataMember] public int x; }
[DataContract]
public class Desk {
  [DataMember] public int floor;
  [DataMember] public Employee owner;
}

[DataContract, KnownType(typeof(List<object>)), KnownType(typeof(Dictionary<string, object>))]
public class Kinds {
  [DataMember] public string text = " <a href='x'>\"é\" & 😀\r\n\t";
  [DataMember] public List<string> texts = new List<string> { "", null, " " };
  [DataMember] public long big = long.MaxValue;
  [DataMember] public bool flag = true;
  [DataMember] public double[] doubles = { 1.5, double.NaN, double.PositiveInfinity, double.NegativeInfinity };
  [DataMember] public int[] ints = { 1, -2 };
  [DataMember] public int?[] maybeInts = { 3, null };
  [DataMember] public long[] longs = { 4 };
  [DataMember] public List<Guid> guids = new List<Guid> { new Guid("00000000-0000-0000-0000-000000000001") };
  [DataMember] public DateTime[] dates = { Utc(2020, 1, 2, 3, 4, 5, 60), Utc(2020, 1, 2, 3, 4) };
  [DataMember] public DateTimeOffset moment = Utc(2021, 6, 1, 10);
  [DataMember] public byte[] bytes = { 1, 2, 255 };
  [DataMember] public Color color = Color.Green;
  [DataMember] public Color[] colors = { Color.Red };
  [DataMember] public Access access = Access.Read | Access.Admin;
  [DataMember] public Size size = Size.Large;
  [DataMember] public string[][] grid = { new[] { "cell" }, new string[0] };
  [DataMember] public Dictionary<string, int> counts = new Dictionary<string, int> { { "apples", 5 } };
  [DataMember] public Dictionary<string, int?> maybeCounts = new Dictionary<string, int?> { { "pears", null } };
  [DataMember] public Dictionary<Color, string[]> byColor =
    new Dictionary<Color, string[]> { { Color.Red, new[] { "rose" } } };
  [DataMember] public Dictionary<Guid, Desk> byId =
    new Dictionary<Guid, Desk> { { new Guid("00000000-0000-0000-0000-000000000002"), new Desk { floor = 1 } } };
  [DataMember] public Tuple<string, int> pair = Tuple.Create("left", 6);
  [DataMember] public Box<Desk>[] boxes = { new Box<Desk> { content = new Desk { floor = 2 } } };
  [DataMember] public Page<string>[] pages = { new Page<string> { rows = new List<string> { "row" } } };
  [DataMember] public Tags tags = new Tags { "new" };
  [DataMember] public Loose loose = new Loose { x = 7 };
  [DataMember] public List<object> anything = new List<object> {
    "word", 2.5, false, 8L, Utc(1970, 1, 1), new byte[] { 9 }, null,
    new List<object> { 0.5 }, new Dictionary<string, object> { { "key", "value" } },
  };
  [DataMember(Name = "unit price")] public decimal price = 9.99m;
  [DataMember(Order = 1)] public int zFirst = 10;
  [DataMember(Order = 2)] public int aSecond = 11;

  static DateTime Utc(int year, int month, int day, int hour = 0, int minute = 0, int second = 0, int ms = 0) {
    return new DateTime(year, month, day, hour, minute, second, ms, DateTimeKind.Utc);
  }
}

[DataContract(Namespace = "urn:bank")]
public class Account {
  [DataMember] decimal balance = 12.5m;
  [DataMember(Name = "Holder")] string holder = "Ada";
  public override string ToString() { return holder + " " + XmlConvert.ToString(balance); }
}

/** A later version of a contract, of which the other side knows only `name`. */
[DataContract(Namespace = "urn:kinds")]
public class Profile {
  [DataMember] public int age = 36;
  [DataMember] public List<Profile> friends;
  [DataMember] public string name = "Ada";
  [DataMember] public object nickname = "Ada";
  [DataMember] public Animal pet = new Dog { name = "Rex" };
  public Profile() { friends = new List<Profile> { this }; }
}

/** For XmlSerializer, which writes members as declared and leaves out those that are null. */
public class Shelter {
  public string title = "Café";
  public Animal star = new Dog { name = "Rex", bark = 3 };
  public List<Animal> animals = new List<Animal> { new Cat { name = "Tom" }, null };
  public int? capacity;
  public string motto;
  public List<List<int>> rooms = new List<List<int>> { new List<int> { 1, 2 } };
  public DateTime opened = new DateTime(2020, 1, 2, 3, 4, 5, DateTimeKind.Utc);
  public Access access = Access.Read | Access.Write;
  public byte[] logo = { 1, 2 };
  public object extra = 5;
}

static class Peer {
  static object Sample(string name) {
    if (name == "Zoo") {
      var rex = new Dog { name = "Rex", bark = 3, Breed = "Collie" };
      var tom = new Cat { name = "Tom", friend = rex };
      rex.friend = tom;
      var animals = new Animal[] { rex, tom };
      var byName = new Dictionary<string, Animal> { { "first", rex } };
      return new Zoo { animals = animals, favourites = animals, star = tom, byName = byName };
    }
    if (name == "Department") {
      var department = new Department { Name = "R&D" };
      foreach (var id in new[] { 1, 2 }) {
        var employee = new Employee { Id = id, Department = department };
        employee.Desk = new CompanyDesk { floor = id + 4, owner = employee };
        department.Staff.Add(employee);
      }
      return department;
    }
    return Activator.CreateInstance(Type.GetType(name));
  }

  /** What .NET made of a document: the classes, and which objects are one and the same. */
  static string Facts(object value) {
    var zoo = value as Zoo;
    var department = value as Department;
    var facts = new List<object> { value };
    if (zoo != null) {
      Animal rex = zoo.animals[0], tom = zoo.animals[1];
      facts.AddRange(new object[] {
        rex, tom, rex.friend == tom, tom.friend == rex, zoo.star == tom, zoo.byName["first"] == rex,
        zoo.favourites == zoo.animals,
      });
    }
    if (department != null) {
      foreach (var one in department.Staff) facts.AddRange(new object[] { one.Department == department, one.Desk.owner == one });
    }
    var profile = value as Profile;
    if (profile != null) facts.AddRange(new object[] { profile.name, profile.age, profile.friends[0] == profile, profile.nickname, profile.pet });
    return string.Join(" ", facts);
  }

  /** Arguments: write, echo, facts or plain; a type; and a flag or an encoding. A document comes on standard input. */
  static void Main(string[] args) {
    string command = args[0], option = args.Length > 2 ? args[2] : null;
    var type = Type.GetType(args[1]);
    var serializer = new DataContractSerializer(type, null, int.MaxValue, false, option == "preserve", null);
    using (var output = Console.OpenStandardOutput()) {
      if (command == "plain") {
        var settings = new XmlWriterSettings { Encoding = Encoding.GetEncoding(option), Indent = true };
        using (var writer = XmlWriter.Create(output, settings)) new XmlSerializer(type).Serialize(writer, Sample(args[1]));
        return;
      }
      var value = command == "write" ? Sample(args[1]) : serializer.ReadObject(Console.OpenStandardInput());
      if (command == "facts") Console.Write(Facts(value));
      else serializer.WriteObject(output, value);
    }
  }
}
