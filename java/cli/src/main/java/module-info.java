import org.jspecify.annotations.NullMarked;

/** The bxor command. It exports nothing: its interface is its flags and its JSON. */
@NullMarked
module org.bxor.cli {
    requires static org.jspecify;
    requires static java.compiler;
    requires java.management;
    requires com.google.gson;
    requires info.picocli;
    requires org.apache.commons.text;
    requires org.bxor.transport;

    opens org.bxor.cli to
            info.picocli;
    opens org.bxor.cli.bench to
            info.picocli;
    opens org.bxor.cli.code to
            info.picocli;
    opens org.bxor.cli.kernel to
            info.picocli;
    opens org.bxor.cli.network to
            info.picocli;
    opens org.bxor.cli.option to
            info.picocli;
    opens org.bxor.cli.share to
            info.picocli;
}
