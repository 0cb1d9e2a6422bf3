import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.regex.*;

/** For each line "pattern text text…" in Base64, prints "invalid", or for each text 0, 1 (a part matches) or 2 (all). */
public class Matches {
    public static void main(String[] args) {
        StringBuilder out = new StringBuilder();
        for (Scanner in = new Scanner(System.in); in.hasNextLine(); out.append('\n')) {
            List<String> words = Arrays.stream(in.nextLine().split(" ", -1))
                .map(word -> new String(Base64.getDecoder().decode(word), StandardCharsets.UTF_8))
                .toList();
            try {
                Pattern pattern = Pattern.compile(words.get(0));
                for (String text : words.subList(1, words.size())) {
                    out.append(pattern.matcher(text).matches() ? 2 : pattern.matcher(text).find() ? 1 : 0);
                }
            } catch (PatternSyntaxException e) {
                out.append("invalid");
            }
        }
        System.out.print(out);
    }
}
