import org.jspecify.annotations.NullMarked;

/** The source, relays and sinks of a plan, over TCP. */
@NullMarked
module org.bxor.transport {
    requires static org.jspecify;
    requires transitive org.bxor.network;
    requires io.netty.buffer;
    requires io.netty.common;
    requires io.netty.transport;

    exports org.bxor.transport;
}
