package preimage.recorder;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The recorder's output: one JSON object a line. recording.ts declares them. */
final class Records implements AutoCloseable {
    private final PrintWriter writer;

    Records(Path file) throws IOException {
        writer = new PrintWriter(Files.newBufferedWriter(file));
    }

    /** From keys and values in turn. Null and false are left out. */
    static Map<String, Object> object(Object... pairs) {
        var object = new LinkedHashMap<String, Object>();
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i + 1] != null && !Boolean.FALSE.equals(pairs[i + 1])) {
                object.put((String) pairs[i], pairs[i + 1]);
            }
        }
        return object;
    }

    void write(String kind, Object... pairs) {
        var line = new StringBuilder();
        var record = object("record", kind);
        record.putAll(object(pairs));
        append(line, record);
        writer.println(line);
    }

    void attempt(Object subject, Runnable question) {
        try {
            question.run();
        } catch (RuntimeException | Error refused) {
            refusal(subject, refused);
        }
    }

    /** Notes a question that the builder answered with an error. */
    void refusal(Object subject, Throwable error) {
        write("refusal", "subject", subject.toString(), "message", error.toString().lines().findFirst().orElse(""));
    }

    private static void append(StringBuilder line, Object value) {
        switch (value) {
            case null -> line.append("null");
            case String text -> {
                line.append('"');
                for (char c : text.toCharArray()) {
                    line.append(c < ' ' || c > '~' || c == '"' || c == '\\' ? String.format("\\u%04x", (int) c) : c);
                }
                line.append('"');
            }
            case Map<?, ?> map -> {
                String separator = "";
                line.append('{');
                for (var entry : map.entrySet()) {
                    append(line.append(separator), entry.getKey());
                    append(line.append(':'), entry.getValue());
                    separator = ",";
                }
                line.append('}');
            }
            case Iterable<?> items -> {
                String separator = "";
                line.append('[');
                for (Object item : items) {
                    append(line.append(separator), item);
                    separator = ",";
                }
                line.append(']');
            }
            default -> line.append(value);
        }
    }

    @Override
    public void close() {
        writer.close();
    }
}
