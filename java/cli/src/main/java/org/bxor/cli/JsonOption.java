package org.bxor.cli;

import picocli.CommandLine.Option;

/** The flag that asks for JSON. */
final class JsonOption {
    @Option(names = "--json", description = "Print one JSON value.")
    boolean wanted;
}
