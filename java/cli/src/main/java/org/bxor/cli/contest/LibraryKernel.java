package org.bxor.cli.contest;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.util.Objects.requireNonNull;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user's shared library. Needs Java 22. */
final class LibraryKernel implements Contender {
    /** Constants, so that the JIT calls them directly. Each takes its function first. */
    private static final MethodHandle PREPARE =
            Linker.nativeLinker().downcallHandle(FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_LONG, ADDRESS));

    private static final MethodHandle APPLY =
            Linker.nativeLinker().downcallHandle(FunctionDescriptor.ofVoid(JAVA_LONG, ADDRESS, ADDRESS, JAVA_LONG));
    private static final MethodHandle FREE = Linker.nativeLinker().downcallHandle(FunctionDescriptor.ofVoid(JAVA_LONG));

    private final MemorySegment prepare;
    private final MemorySegment apply;
    private final Optional<MemorySegment> free;

    private LibraryKernel(SymbolLookup library) {
        prepare = find(library, "kernel_prepare");
        apply = find(library, "kernel_apply");
        free = library.find("kernel_free");
    }

    static Contender load(Path file) {
        try {
            // Unlike a lookup by path, this says why a library does not load.
            System.load(file.toAbsolutePath().toString());
        } catch (UnsatisfiedLinkError e) {
            throw new ContenderFailure("it does not load as a shared library: " + e.getMessage());
        }
        return new LibraryKernel(SymbolLookup.libraryLookup(file.toAbsolutePath(), Arena.global()));
    }

    private static MemorySegment find(SymbolLookup library, String name) {
        return library.find(name)
                .orElseThrow(() -> new ContenderFailure("it exports no " + name + "; C++ needs extern \"C\""));
    }

    @Override
    public String detail() {
        return "a shared library, through FFM";
    }

    @Override
    public @Nullable Coder prepare(Product product) throws Throwable {
        byte[][] rows = requireNonNull(product.matrix());
        // The kernel may keep the pointer.
        MemorySegment matrix = Arena.global().allocate((long) product.inputs() * product.outputs());
        for (int row = 0; row < rows.length; row++) {
            MemorySegment.copy(rows[row], 0, matrix, JAVA_BYTE, (long) row * product.inputs(), product.inputs());
        }
        long prepared = (long) PREPARE.invokeExact(prepare, (long) product.outputs(), (long) product.inputs(), matrix);
        return prepared == 0
                ? null
                : new Coder() {
                    @Override
                    public Task on(Packets in, Packets out) {
                        MemorySegment inputs = addressesOf(in);
                        MemorySegment outputs = addressesOf(out);
                        long length = in.size();
                        return () -> {
                            APPLY.invokeExact(apply, prepared, inputs, outputs, length);
                        };
                    }

                    @Override
                    public void close() {
                        free.ifPresent(function -> Task.runUnchecked(() -> {
                            FREE.invokeExact(function, prepared);
                        }));
                    }
                };
    }

    private static MemorySegment addressesOf(Packets packets) {
        return Arena.ofAuto()
                .allocateFrom(
                        JAVA_LONG,
                        Stream.of(packets.each())
                                .mapToLong(
                                        buffer -> MemorySegment.ofBuffer(buffer).address())
                                .toArray());
    }
}
