package org.bxor.cli;

import org.bxor.Kernel;
import picocli.CommandLine.Option;

/** The flag that chooses a kernel. */
final class KernelOption {
    enum Choice {
        AUTO,
        NATIVE,
        VECTOR,
        SCALAR
    }

    @Option(names = "--kernel", paramLabel = "KERNEL", description = "auto (the default), native, vector or scalar.")
    Choice choice = Choice.AUTO;

    Kernel kernel() {
        if (choice == Choice.VECTOR || (choice == Choice.AUTO && !Kernel.NATIVE.isAvailable())) {
            VectorModule.load();
        }
        return choice == Choice.AUTO
                ? Kernel.fastest()
                : Kernel.valueOf(choice.name()).require();
    }
}
