package org.bxor.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatternCacheTest {
    @ParameterizedTest
    @ValueSource(ints = {4, 16, 256})
    void aPatternThatRecursOutlastsAFloodOfOthersWithinTheBound(int capacity) {
        PatternCache<String> cache = new PatternCache<>(capacity);
        List<String> workedOut = new ArrayList<>();
        for (int other = 0; other < 5000; other++) {
            for (String key : List.of("usual", "rare " + other)) {
                assertThat(cache.get(key, () -> workedOut.add(key) ? key : "")).isEqualTo(key);
            }
        }
        assertThat(workedOut).containsOnlyOnce("usual");
        List<String> held = new ArrayList<>();
        cache.forEach(held::add);
        assertThat(held).hasSize(capacity);
    }
}
