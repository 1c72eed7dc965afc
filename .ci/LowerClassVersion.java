import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Marks the classes in jars and folders as made for Java 24, where no JDK 25 can be had. Their code stays as it is. */
public final class LowerClassVersion {
    private static final int MAJOR_VERSION_AT = 7;
    private static final byte JAVA_24 = 68;

    private LowerClassVersion() {}

    public static void main(String[] places) throws IOException {
        for (String place : places) {
            if (place.endsWith(".jar")) {
                try (FileSystem jar = FileSystems.newFileSystem(Path.of(place))) {
                    lower(jar.getPath("/"));
                }
            } else {
                lower(Path.of(place));
            }
        }
    }

    private static void lower(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                byte[] bytes = Files.readAllBytes(file);
                bytes[MAJOR_VERSION_AT] = (byte) Math.min(bytes[MAJOR_VERSION_AT], JAVA_24);
                Files.write(file, bytes);
            }
        }
    }
}
