package org.bxor.transport;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bxor.network.Planner;
import org.bxor.transport.internal.hop.WireFuzzer;
import org.bxor.transport.internal.wire.Authenticator;
import org.bxor.transport.internal.wire.Framing;
import org.bxor.transport.internal.wire.Handshake;
import org.bxor.transport.internal.wire.SigningKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireFormatTest {
    @Test
    void aRecordedStreamOfVersion2StillDeliversAndNoByteOfItsFramesCanBeChanged() throws InterruptedException {
        byte[] stream = WireFuzzer.genuineStreamOfVersion2();
        assertThat(WireFuzzer.receiveVersion2(stream)).isTrue();
        // The last 25 bytes only say that the sender is done.
        for (int at = 0; at < stream.length - 25; at++) {
            byte[] changed = stream.clone();
            changed[at] ^= 1;
            assertThat(WireFuzzer.receiveVersion2(changed)).as("byte %d", at).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(bytes = {1, 2})
    void aTagIsWhatTheManualSays(byte cipherOfHello) throws GeneralSecurityException, IOException {
        byte[] secret = new byte[16];
        Handshake handshake = new Handshake(
                new SigningKey(secret),
                new Framing(Planner.of(Deployment.network("s -> t")).plan()));
        byte[] challenge = Handshake.challenge();
        byte[] hello = handshake.hello(challenge, 0);
        challenge[9] = 1;
        hello[9] = cipherOfHello;
        Authenticator tags =
                handshake.keys(challenge, hello, true).orElseThrow().outgoing();
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret, "HmacSHA256"));
        List.of("sender".getBytes(US_ASCII), challenge, hello).forEach(mac::update);
        byte[] key = mac.doFinal();
        int count = 0;
        for (int length : new int[] {9, 1, 70_001, 49}) {
            byte[] piece = Deployment.content(length);
            byte[] nonce = new byte[12];
            nonce[11] = (byte) count++;
            Cipher cipher = Cipher.getInstance(cipherOfHello == 1 ? "AES/GCM/NoPadding" : "ChaCha20-Poly1305");
            cipher.init(
                    Cipher.ENCRYPT_MODE,
                    new SecretKeySpec(key, cipherOfHello == 1 ? "AES" : "ChaCha20"),
                    cipherOfHello == 1 ? new GCMParameterSpec(128, nonce) : new IvParameterSpec(nonce));
            assertThat(cipher.doFinal(piece))
                    .endsWith(tags.tag(
                            Unpooled.wrappedBuffer(piece, 0, length / 3),
                            Unpooled.wrappedBuffer(piece, length / 3, length - length / 3)));
        }
    }

    @Test
    void theFuzzTargetHoldsOnSeededInput() {
        assertThatCode(() -> {
                    for (int seed = 0; seed < 1500; seed++) {
                        byte[] input = Deployment.content(4 + seed);
                        // Messages with tags get further after an opening.
                        input[1] = seed % 2 == 0 ? 1 : input[1];
                        WireFuzzer.fuzzerTestOneInput(Arrays.copyOf(input, 4 + seed % 40));
                    }
                })
                .doesNotThrowAnyException();
    }
}
