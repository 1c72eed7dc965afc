package org.bxor.cli;

import org.bxor.IfExists;
import picocli.CommandLine.Option;

/** The flag that allows files to be replaced. */
final class ForceOption {
    @Option(names = "--force", description = "Replace files that exist.")
    boolean force;

    IfExists ifExists() {
        return force ? IfExists.REPLACE : IfExists.FAIL;
    }
}
