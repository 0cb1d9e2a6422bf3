import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.spi.ToolProvider;

/** Runs the JDK's tools in one JVM. Each line of input is a command, with tabs between its words. */
public class Tools {
    public static void main(String[] args) throws IOException {
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line : input.lines().toList()) {
            String[] words = line.split("\t");
            ToolProvider tool = ToolProvider.findFirst(words[0]).orElseThrow();
            int status = tool.run(System.err, System.err, Arrays.copyOfRange(words, 1, words.length));
            if (status != 0) System.exit(status);
        }
    }
}
