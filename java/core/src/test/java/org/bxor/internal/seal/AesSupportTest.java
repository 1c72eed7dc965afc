package org.bxor.internal.seal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AesSupportTest {
    @ParameterizedTest
    @CsvSource({
        "Features : fp asimd evtstrm crc32 cpuid, false",
        "Features : fp asimd aes pmull sha1, true",
        "flags : sse2 pclmulqdq aes, true",
        "flags : sse2 vaes pclmulqdq, false"
    })
    void aesNeedsItsOwnInstructionsAndCarrylessMultiplication(String line, boolean expected) throws IOException {
        assertThat(AesSupport.isListedIn(new BufferedReader(new StringReader("processor : 0\n" + line))))
                .isEqualTo(expected);
    }
}
