package org.bxor.cli.code;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.cli.terminal.Words;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.XorProgram;

/** A code's planned programs as a C kernel for {@code bxor bench --with}. */
final class CKernel {
    @SuppressWarnings("InlineFormatString")
    private static final String HEAD = """
            /* A balanced code of %d packets and weight %d, as written by bxor code --emit c. It takes any length and alignment.
             * Build it with: cc -O2 -march=native -shared -fPIC */
            #include <stddef.h>
            #include <stdint.h>
            #include <string.h>

            enum { PACKETS = %1$d };

            #if defined(__GNUC__) && defined(__AVX512F__)
            typedef uint64_t word __attribute__((vector_size(64)));
            #elif defined(__GNUC__) && defined(__AVX2__)
            typedef uint64_t word __attribute__((vector_size(32)));
            #elif defined(__GNUC__)
            typedef uint64_t word __attribute__((vector_size(16)));
            #else
            typedef uint64_t word;
            #endif

            #define LOAD(value, input) word value; memcpy(&value, in[input] + at, sizeof value)
            #define STORE(value, output) memcpy(out[output] + at, &value, sizeof value)
            """;

    private static final String TAIL = """

            static struct direction {
                const char *const *rows;
                void (*code)(const uint8_t *const *in, uint8_t *const *out, size_t length);
            } directions[] = {{encoding_rows, encoding}, {decoding_rows, decoding}};

            void *kernel_prepare(size_t rows, size_t columns, const uint8_t *matrix);
            void kernel_apply(void *prepared, const uint8_t *const *inputs, uint8_t *const *outputs, size_t length);

            /* Declines every matrix but this code's two. */
            void *kernel_prepare(size_t rows, size_t columns, const uint8_t *matrix) {
                for (size_t d = 0; d < 2 && rows == PACKETS && columns == PACKETS; d++) {
                    size_t i = 0;
                    while (i < rows * columns && matrix[i] == directions[d].rows[i / columns][i % columns] - '0') {
                        i++;
                    }
                    if (i == rows * columns) {
                        return &directions[d];
                    }
                }
                return NULL;
            }

            void kernel_apply(void *prepared, const uint8_t *const *inputs, uint8_t *const *outputs, size_t length) {
                const struct direction *direction = (const struct direction *)prepared;
                size_t tail = length % sizeof(word), whole = length - tail;
                direction->code(inputs, outputs, whole);
                if (tail > 0) {
                    uint8_t words[2][PACKETS][sizeof(word)] = {{{0}}}, *out[PACKETS];
                    const uint8_t *in[PACKETS];
                    for (size_t i = 0; i < PACKETS; i++) {
                        memcpy(words[0][i], inputs[i] + whole, tail);
                        in[i] = words[0][i];
                        out[i] = words[1][i];
                    }
                    direction->code(in, out, sizeof(word));
                    for (size_t i = 0; i < PACKETS; i++) {
                        memcpy(outputs[i] + whole, words[1][i], tail);
                    }
                }
            }
            """;

    private CKernel() {}

    static List<String> lines(BalancedCode code) {
        return Stream.of(
                        String.format(Locale.ROOT, HEAD, code.packets(), code.weight())
                                .lines(),
                        function("encoding", code.encoding()).stream(),
                        function("decoding", code.decoding()).stream(),
                        TAIL.lines())
                .flatMap(part -> part)
                .toList();
    }

    private static List<String> function(String name, BitMatrix matrix) {
        List<String> lines = new ArrayList<>(List.of("", "static const char *const " + name + "_rows[PACKETS] = {"));
        for (int row = 0; row < matrix.rows(); row++) {
            BitSet ones = matrix.row(row);
            lines.add(IntStream.range(0, matrix.columns())
                    .mapToObj(column -> ones.get(column) ? "1" : "0")
                    .collect(Collectors.joining("", "    \"", "\",")));
        }
        XorProgram program = ProgramPlanner.plan(matrix);
        lines.addAll(List.of(
                "};",
                "",
                "/* " + Words.count(program.xors(), "XOR") + " for each word. The length is whole words. */",
                "static void " + name + "(const uint8_t *const *in, uint8_t *const *out, size_t length) {",
                "    for (size_t at = 0; at < length; at += sizeof(word)) {"));
        BitSet loaded = new BitSet();
        for (int value = program.inputs(); value < program.values(); value++) {
            for (int operand : program.operands(value)) {
                if (operand < program.inputs() && !loaded.get(operand)) {
                    loaded.set(operand);
                    lines.add("        LOAD(v" + operand + ", " + operand + ");");
                }
            }
            lines.add("        word v" + value + " = "
                    + IntStream.of(program.operands(value))
                            .mapToObj(operand -> "v" + operand)
                            .collect(Collectors.joining(" ^ "))
                    + ";");
            if (program.outputOf(value) >= 0) {
                lines.add("        STORE(v" + value + ", " + program.outputOf(value) + ");");
            }
        }
        lines.addAll(List.of("    }", "}"));
        return lines;
    }
}
