// The .NET end of the JSON interop suite. `write FORM` prints a graph; `read FORM` reads one from standard input,
// checks its data and identities, and prints it again.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using Newtonsoft.Json;
using Newtonsoft.Json.Serialization;

namespace Shop
{
    public enum Level { Junior, Senior }

    public class Department
    {
        public int Id;
        public string Name;
        public List<Employee> Staff = new List<Employee>();
        public Dictionary<string, Employee> Roles = new Dictionary<string, Employee>();
    }

    public class Employee
    {
        public long Id;
        public string Name;
        public Level Level;
        public DateTime Hired;
        public DateTimeOffset? Left;
        public byte[] Photo;
        public Department Department;
        public Employee Mentor;
    }

    public class Manager : Employee
    {
        public double Bonus;
        public List<Employee> Reports;
    }

    /// <summary>Lets `$type` be a bare name, and only one of these.</summary>
    class KnownTypes : DefaultSerializationBinder
    {
        public override Type BindToType(string assemblyName, string typeName)
        {
            return new[] { typeof(Manager) }.Single(type => type.Name == typeName);
        }
    }

    static class Program
    {
        static Department Sample()
        {
            var department = new Department { Id = 1, Name = "R&D \"Zoë\" 😀" };
            var ada = new Manager
            {
                Id = 9007199254740993, Name = "Ada", Level = Level.Senior, Bonus = 0.1, Department = department,
                Hired = new DateTime(2020, 2, 29, 12, 0, 0, DateTimeKind.Utc).AddTicks(1234567),
                Photo = new byte[] { 0, 251, 255 },
            };
            var bob = new Employee
            {
                Id = long.MinValue, Name = "Bob", Department = department, Mentor = ada,
                Hired = new DateTime(2021, 7, 1, 8, 30, 0, DateTimeKind.Unspecified),
                Left = new DateTimeOffset(2026, 1, 31, 17, 30, 0, TimeSpan.FromHours(5.5)),
            };
            ada.Reports = new List<Employee> { bob };
            department.Staff.AddRange(new[] { ada, bob });
            department.Roles["lead"] = ada;
            return department;
        }

        static void Check(bool holds, string what)
        {
            if (!holds) throw new InvalidDataException("Wrong " + what);
        }

        static void Verify(Department department)
        {
            var expected = Sample();
            var ada = (Manager)department.Staff[0];
            var bob = department.Staff[1];
            Check(ada.Department == department && bob.Department == department, "department");
            Check(bob.Mentor == ada && ada.Reports.Single() == bob && department.Roles["lead"] == ada, "identity");
            Check(department.Name == expected.Name && ada.Level == Level.Senior && ada.Bonus == 0.1, "values");
            Check(ada.Id == expected.Staff[0].Id && bob.Id == long.MinValue, "ids");
            Check(ada.Hired == expected.Staff[0].Hired.AddTicks(-4567) && bob.Left == expected.Staff[1].Left, "dates");
            Check(ada.Photo.SequenceEqual(expected.Staff[0].Photo) && bob.Photo == null, "bytes");
        }

        static void Main(string[] args)
        {
            var form = args[1];
            var settings = new JsonSerializerSettings
            {
                PreserveReferencesHandling = form == "objects" || form == "wcf-dates"
                    ? PreserveReferencesHandling.Objects
                    : PreserveReferencesHandling.All,
                TypeNameHandling = form == "type-names" ? TypeNameHandling.All : TypeNameHandling.Auto,
                DateFormatHandling = form == "wcf-dates" ? DateFormatHandling.MicrosoftDateFormat : DateFormatHandling.IsoDateFormat,
                Formatting = Formatting.Indented,
            };
            var utf8 = new UTF8Encoding(false);
            var department = Sample();
            if (args[0] == "read")
            {
                settings.Binder = new KnownTypes();
                department = JsonConvert.DeserializeObject<Department>(new StreamReader(Console.OpenStandardInput(), utf8).ReadToEnd(), settings);
                Verify(department);
            }
            using (var output = new StreamWriter(Console.OpenStandardOutput(), utf8))
                output.WriteLine(JsonConvert.SerializeObject(department, settings));
        }
    }
}
