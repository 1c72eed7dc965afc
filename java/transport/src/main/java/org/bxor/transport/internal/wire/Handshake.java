package org.bxor.transport.internal.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.bxor.Mode;
import org.bxor.internal.seal.Seal;

/** The three messages by which both ends of a connection prove that they hold the secret. See docs/formats.md. */
public record Handshake(SigningKey secret, Framing framing) {
    public static final int CHALLENGE_BYTES = 21;
    public static final int HELLO_BYTES = 89;
    public static final int ANSWER_BYTES = 49;

    public static final int ACCEPTED = 0;
    public static final int OTHER_SECRET = 1;
    public static final int OTHER_PLAN = 2;
    public static final int NOT_WANTED = 3;

    private static final int MAGIC = 0x89425857;
    private static final byte VERSION = 1;
    private static final int NONCE_BYTES = 16;
    /** Starts the nonce of a node that speaks version 2. The MACs cover it, so a link cannot take it out. */
    private static final int MARKER = 0x6278_7632;

    private static final int MARKER_OFFSET = 5;
    private static final int CIPHER_OFFSET = 9;
    private static final Mode FASTER_CIPHER = Mode.sealed();
    private static final int HOP_OFFSET = 21;
    private static final int DIGEST_OFFSET = 25;

    /**
     * What a listener says to a hello.
     *
     * @param received the frames of this hop that the listener has had
     * @param consumed those of them that it is done with
     */
    public record Answer(int status, long received, long consumed) {}

    private static ByteBuffer start(int size) {
        return ByteBuffer.allocate(size)
                .putInt(MAGIC)
                .put(VERSION)
                .put(SigningKey.randomBytes(NONCE_BYTES))
                .putInt(MARKER_OFFSET, MARKER)
                .put(CIPHER_OFFSET, (byte) Seal.code(FASTER_CIPHER));
    }

    /** What one end of a connection makes tags with, and what it checks them with. */
    public record Keys(Authenticator outgoing, Authenticator incoming) {}

    /** Returns nothing if one end speaks only version 1. */
    public Optional<Keys> keys(byte[] challenge, byte[] hello, boolean ofSender) {
        if (ByteBuffer.wrap(challenge).getInt(MARKER_OFFSET) != MARKER
                || ByteBuffer.wrap(hello).getInt(MARKER_OFFSET) != MARKER) {
            return Optional.empty();
        }
        int aes = Seal.code(Mode.AES_256_GCM);
        Mode mode = challenge[CIPHER_OFFSET] == aes && hello[CIPHER_OFFSET] == aes
                ? Mode.AES_256_GCM
                : Mode.CHACHA20_POLY1305;
        Authenticator forward = new Authenticator(mode, secret.mac("sender", challenge, hello));
        Authenticator back = new Authenticator(mode, secret.mac("receiver", challenge, hello));
        return Optional.of(ofSender ? new Keys(forward, back) : new Keys(back, forward));
    }

    public static boolean speaksOurProtocol(byte[] message) {
        return ByteBuffer.wrap(message).getInt() == MAGIC && message[Integer.BYTES] == VERSION;
    }

    public static byte[] challenge() {
        return start(CHALLENGE_BYTES).array();
    }

    public byte[] hello(byte[] challenge, int hop) {
        return secret.sign(
                "hello",
                challenge,
                start(HELLO_BYTES).putInt(hop).put(framing.digest()).array());
    }

    /** The status that a hello earns, before its hop is looked at. */
    public int judge(byte[] challenge, byte[] hello) {
        if (!secret.isSigned("hello", challenge, hello)) {
            return OTHER_SECRET;
        }
        byte[] digest = framing.digest();
        return Arrays.equals(hello, DIGEST_OFFSET, DIGEST_OFFSET + digest.length, digest, 0, digest.length)
                ? ACCEPTED
                : OTHER_PLAN;
    }

    public static int hopOf(byte[] hello) {
        return ByteBuffer.wrap(hello).getInt(HOP_OFFSET);
    }

    /** A stranger gets no MAC, against which it could test guesses. */
    public byte[] answer(byte[] hello, Answer answer) {
        byte[] bytes = ByteBuffer.allocate(ANSWER_BYTES)
                .put((byte) answer.status)
                .putLong(answer.received)
                .putLong(answer.consumed)
                .array();
        return answer.status == OTHER_SECRET ? bytes : secret.sign("answer", hello, bytes);
    }

    public Answer readAnswer(byte[] hello, byte[] answer) {
        ByteBuffer bytes = ByteBuffer.wrap(answer);
        return secret.isSigned("answer", hello, answer)
                ? new Answer(bytes.get(), bytes.getLong(), bytes.getLong())
                : new Answer(OTHER_SECRET, 0, 0);
    }
}
