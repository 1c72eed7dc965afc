package org.bxor.cli.terminal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import org.bxor.KernelUnavailableException;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.IoErrors;
import org.bxor.internal.io.OutputNeededException;
import org.bxor.network.PlanningException;

/** Puts a failure into a line with its cause and its remedy. */
public final class Failures {
    private Failures() {}

    public static String describe(Throwable failure) {
        return switch (failure) {
            case FileAlreadyExistsException e ->
                e.getFile() + " already exists; use --force to replace it, or write elsewhere";
            case OutputNeededException e -> e.getMessage() + "; say where to write with --out";
            case IOException e -> IoErrors.withFile(e);
            case UncheckedIOException e -> describe(requireNonNull(e.getCause()));
            case InvalidPathException e -> e.getInput() + ": " + FileNames.whyUnreachable();
            case IllegalArgumentException _, KernelUnavailableException _, PlanningException _ ->
                String.valueOf(failure.getMessage());
            case OutOfMemoryError _ -> "out of memory; allow more, as with BXOR_OPTS=-Xmx2g";
            default -> "internal error, please report it: " + failure;
        };
    }
}
