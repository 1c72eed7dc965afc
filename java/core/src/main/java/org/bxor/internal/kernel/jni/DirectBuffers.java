package org.bxor.internal.kernel.jni;

import static org.bxor.internal.kernel.Throwables.unchecked;

import java.io.FileDescriptor;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import org.bxor.internal.kernel.Memory;
import org.bxor.internal.kernel.Segments;
import org.jspecify.annotations.Nullable;

/**
 * What a direct buffer does not tell: its address, whether it is a file, and whether an arena can take it away. All are a {@link
 * MappedByteBuffer} by class. A JNI call for each would take longer than coding a few kilobytes, so JNI only grants access to the fields,
 * once. On a JVM without them, no buffer has an address, and all are copied.
 */
public final class DirectBuffers {
    private static final MethodHandle ADDRESS = getter(Buffer.class, "address", long.class, 0L);
    private static final MethodHandle SEGMENT = getter(Buffer.class, "segment", Object.class, "unknown");
    private static final MethodHandle FILE = getter(MappedByteBuffer.class, "fd", Object.class, FileDescriptor.in);

    /** Whether the fields say the truth of memory that is ours. */
    public static final boolean ARE_READABLE = check();

    private DirectBuffers() {}

    private static MethodHandle getter(Class<?> owner, String name, Class<?> type, Object ifAbsent) {
        try {
            Field field = owner.getDeclaredField(name);
            Jni.makeAccessible(field, AccessibleObject.class);
            return MethodHandles.lookup()
                    .unreflectGetter(field)
                    .asType(MethodType.methodType(type, MappedByteBuffer.class));
        } catch (ReflectiveOperationException | RuntimeException | NoSuchFieldError absent) {
            return MethodHandles.dropArguments(MethodHandles.constant(type, ifAbsent), 0, MappedByteBuffer.class);
        }
    }

    private static boolean check() {
        try (NativeMemory ours = new NativeMemory(2)) {
            return ours.bytes.slice(1, 1) instanceof MappedByteBuffer second
                    && (long) ADDRESS.invokeExact(second) == ours.address + 1
                    && (Object) SEGMENT.invokeExact(second) == null
                    && (Object) FILE.invokeExact(second) == null;
        } catch (Throwable unreadable) {
            return false;
        }
    }

    /** The address of index 0, or 0 if the buffer is on the heap or a file. It holds only while the buffer's arena does. */
    public static long addressOf(ByteBuffer buffer) {
        try {
            return ARE_READABLE
                            && buffer instanceof MappedByteBuffer direct
                            && (Object) FILE.invokeExact(direct) == null
                    ? (long) ADDRESS.invokeExact(direct)
                    : 0;
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    /** The address of index 0, or 0 if the buffer is a file or belongs to an arena. */
    public static long plainAddressOf(MappedByteBuffer direct) {
        try {
            return ARE_READABLE
                            && (Object) FILE.invokeExact(direct) == null
                            && (Object) SEGMENT.invokeExact(direct) == null
                    ? (long) ADDRESS.invokeExact(direct)
                    : 0;
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    /** The segment of which a buffer that has an address is a view, if any. */
    public static @Nullable Object segmentOf(ByteBuffer buffer) {
        try {
            return (Object) SEGMENT.invokeExact((MappedByteBuffer) buffer);
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    /** The address of index 0, if nothing can free or cut the buffer short while it is reachable. Otherwise 0. */
    public static long lastingAddressOf(ByteBuffer buffer) {
        long address = addressOf(buffer);
        Object segment = address == 0 ? null : segmentOf(buffer);
        return segment == null
                        || (Memory.HAS_SEGMENTS && Segments.staysAtItsAddress(segment) && Segments.isUsable(segment))
                ? address
                : 0;
    }
}
