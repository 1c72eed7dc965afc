package org.bxor.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowsNamesTest {
    @ParameterizedTest
    @CsvSource({
        "aux.txt, _aux.txt",
        "NUL, _NUL",
        "'com1 .tar.gz', '_com1 .tar.gz'",
        "LPT², _LPT²",
        "conout$, _conout$",
        "'name ', name_",
        "name., name_",
        "'con ', _con_",
        "a:b, a_b",
        "auxiliary.txt, auxiliary.txt",
        "com10, com10"
    })
    void aStoredNameIsMadeHarmlessOnWindowsAlone(String stored, String onWindows) {
        assertThat(FileNames.harmless(stored, true)).isEqualTo(onWindows);
        assertThat(FileNames.harmless(stored, false)).isEqualTo(stored);
    }
}
