package org.bxor;

/** What to do when an output file is already there. */
public enum IfExists {
    /** Write nothing, and throw {@link java.nio.file.FileAlreadyExistsException}. */
    FAIL,
    /** Replace it, once the new file is complete and synced. */
    REPLACE
}
