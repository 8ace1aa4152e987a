// The Java end of the JSON interop suite. It prints one graph, in the form that its argument names.
import com.fasterxml.jackson.annotation.*;
import com.fasterxml.jackson.databind.*;
import java.time.Instant;
import java.util.*;

class Peer {
  @JsonPropertyOrder({"id", "name"})
  static class Department {
    public int id = 1;
    public String name = "R&D \"Zo\u00eb\" \ud83d\ude00";
    public List<Employee> staff = new ArrayList<>();
    public Map<String, Employee> roles = new LinkedHashMap<>();
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonTypeName("Employee")
  static class Employee {
    public long id;
    public String name;
    public int level;
    public Date hired;
    public Date left;
    public byte[] photo;
    public Department department;
    public Employee mentor;
  }

  @JsonTypeName("Manager")
  static class Manager extends Employee {
    public double bonus = 0.1;
    public List<Employee> reports = new ArrayList<>();
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
  interface Sequence {}

  @JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "id")
  interface Property {}

  static Date at(String text) {
    return Date.from(Instant.parse(text));
  }

  public static void main(String[] args) throws Exception {
    var department = new Department();
    var ada = new Manager();
    ada.id = 9007199254740993L;
    ada.name = "Ada";
    ada.level = 1;
    ada.hired = at("2020-02-29T12:00:00.123Z");
    ada.photo = new byte[] {0, (byte) 251, (byte) 255};
    var bob = new Employee();
    bob.id = Long.MIN_VALUE;
    bob.name = "Bob";
    bob.hired = at("2021-07-01T08:30:00Z");
    bob.left = at("2026-01-31T12:00:00Z");
    bob.mentor = ada;
    ada.department = bob.department = department;
    ada.reports.add(bob);
    department.staff.addAll(List.of(ada, bob));
    department.roles.put("lead", ada);

    var isSequence = args[0].equals("sequence");
    var identity = isSequence ? Sequence.class : Property.class;
    var mapper = new ObjectMapper()
        .addMixIn(Department.class, identity)
        .addMixIn(Employee.class, identity)
        .configure(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS, isSequence);
    System.out.write(mapper.writerWithDefaultPrettyPrinter().writeValueAsBytes(department));
    System.out.println();
  }
}
