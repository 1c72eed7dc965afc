package org.bxor.cli.contest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.bxor.internal.text.SavedText;
import org.jspecify.annotations.Nullable;

/** A user's Java file, compiled now. */
record SourceKernel(Method method) implements Contender {
    private static final int MAX_BYTES = 16 << 20;

    /** Compiles into the given folder. */
    static Contender compile(Path file, Path classes) throws IOException, ClassNotFoundException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) {
            throw new ContenderFailure("this Java has no compiler; set JAVA_HOME to a JDK");
        }
        String text;
        try (InputStream input = Files.newInputStream(file)) {
            byte[] bytes = SavedText.readBytes(input, MAX_BYTES);
            text = SavedText.decodeUnicode(bytes).orElseGet(() -> new String(bytes, ISO_8859_1));
        }
        JavaFileObject source = new SimpleJavaFileObject(file.toUri(), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return text;
            }

            @Override
            public boolean isNameCompatible(String simpleName, Kind kind) {
                return !simpleName.endsWith("-info");
            }
        };
        List<String> options = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
        ModuleLayer.boot()
                .findModule(Entrant.VECTORS)
                .ifPresent(module -> options.add("--add-modules=" + Entrant.VECTORS));
        DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
        if (!compiler.getTask(new StringWriter(), null, messages, options, null, List.of(source))
                .call()) {
            throw new ContenderFailure("it does not compile: "
                    + messages.getDiagnostics().stream()
                            .filter(message -> message.getKind() == Diagnostic.Kind.ERROR)
                            .map(message -> "line " + message.getLineNumber() + ": " + message.getMessage(Locale.ROOT))
                            .findFirst()
                            .orElse(""));
        }
        return new SourceKernel(find(classes));
    }

    private static Method find(Path classes) throws IOException, ClassNotFoundException {
        ClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()}, SourceKernel.class.getClassLoader());
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path compiled : files.filter(Files::isRegularFile).sorted().toList()) {
                String name = classes.relativize(compiled)
                        .toString()
                        .replace(File.separatorChar, '.')
                        .replaceFirst("\\.class$", "");
                for (Method method : loader.loadClass(name).getDeclaredMethods()) {
                    if (method.getName().equals("prepare")
                            && Modifier.isStatic(method.getModifiers())
                            && BiConsumer.class.isAssignableFrom(method.getReturnType())
                            && Arrays.equals(method.getParameterTypes(), new Class<?>[] {byte[][].class})) {
                        method.setAccessible(true);
                        return method;
                    }
                }
            }
        }
        throw new ContenderFailure(
                "it has no method public static BiConsumer<byte[][], byte[][]> prepare(byte[][] matrix)");
    }

    @Override
    public String detail() {
        return "Java source";
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable Coder prepare(Product product) throws Throwable {
        Object matrix =
                Stream.of(requireNonNull(product.matrix())).map(byte[]::clone).toArray(byte[][]::new);
        BiConsumer<byte[][], byte[][]> kernel;
        try {
            kernel = (BiConsumer<byte[][], byte[][]>) method.invoke(null, matrix);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
        return kernel == null
                ? null
                : (in, out) -> {
                    byte[][] inputs = in.arrays();
                    byte[][] outputs = out.arrays();
                    return () -> kernel.accept(inputs, outputs);
                };
    }
}
