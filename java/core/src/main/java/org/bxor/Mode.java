package org.bxor;

/** How content is protected before it is coded. */
public enum Mode {
    /** The paper's code alone. It is not encryption: XORs of the content are visible to whoever holds a part. */
    PLAIN;

    /** Returns whether this mode encrypts and authenticates. */
    public boolean isSealed() {
        return this != PLAIN;
    }
}
