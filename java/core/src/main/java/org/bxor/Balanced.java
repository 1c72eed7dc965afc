package org.bxor;

/** Which direction of a code uses the balanced matrix M. The other uses its inverse, which is usually dense. */
public enum Balanced {
    /** Coded = M · source: every coded packet is the XOR of k source packets. */
    ENCODING,
    /** Source = M · coded: every source packet needs k coded packets. Theorem 5 is about this direction. */
    DECODING
}
