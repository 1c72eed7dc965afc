package org.bxor.cli;

import java.io.IOException;

/** A command whose arguments have been filled in. An {@link IllegalArgumentException} from it means wrong usage. */
interface Job {
    /** Returns the exit status. */
    int run(Terminal terminal) throws IOException;
}
