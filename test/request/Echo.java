import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.TreeMap;

/** Prints what Java makes of a file of properties texts, and then of its own further arguments. */
class Echo {
  public static void main(String[] args) throws Exception {
    for (String text : Files.readString(Path.of(args[0])).split("\0", -1)) {
      Properties properties = new Properties();
      try {
        properties.load(new StringReader(text));
        new TreeMap<>(properties).forEach((key, value) -> System.out.print(key + "\1" + value + "\2"));
      } catch (IllegalArgumentException malformed) {
        System.out.print("malformed");
      }
      System.out.print("\0");
    }
    System.out.print("\3");
    for (int i = 1; i < args.length; i++) System.out.print(args[i] + "\0");
  }
}
