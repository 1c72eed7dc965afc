package org.bxor.transport;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The three messages by which both ends of a connection prove that they hold the secret. See docs/formats.md. */
record Handshake(Secret secret, Framing framing) {
    static final int CHALLENGE_BYTES = 21;
    static final int HELLO_BYTES = 89;
    static final int ANSWER_BYTES = 49;

    static final int ACCEPTED = 0;
    static final int OTHER_SECRET = 1;
    static final int OTHER_PLAN = 2;
    static final int NOT_WANTED = 3;

    private static final int MAGIC = 0x89425857;
    private static final byte VERSION = 1;
    private static final int NONCE_BYTES = 16;
    private static final int HOP_OFFSET = 21;
    private static final int DIGEST_OFFSET = 25;

    /**
     * @param received the frames of this hop that the listener has had
     * @param consumed those of them that it is done with
     */
    record Answer(int status, long received, long consumed) {}

    private static ByteBuffer start(int size) {
        return ByteBuffer.allocate(size).putInt(MAGIC).put(VERSION).put(Secret.randomBytes(NONCE_BYTES));
    }

    static boolean speaksOurProtocol(byte[] message) {
        return ByteBuffer.wrap(message).getInt() == MAGIC && message[Integer.BYTES] == VERSION;
    }

    static byte[] challenge() {
        return start(CHALLENGE_BYTES).array();
    }

    byte[] hello(byte[] challenge, int hop) {
        return secret.sign(
                "hello",
                challenge,
                start(HELLO_BYTES).putInt(hop).put(framing.digest()).array());
    }

    /** The status that a hello earns, before its hop is looked at. */
    int judge(byte[] challenge, byte[] hello) {
        if (!secret.isSigned("hello", challenge, hello)) {
            return OTHER_SECRET;
        }
        byte[] digest = framing.digest();
        return Arrays.equals(hello, DIGEST_OFFSET, DIGEST_OFFSET + digest.length, digest, 0, digest.length)
                ? ACCEPTED
                : OTHER_PLAN;
    }

    static int hopOf(byte[] hello) {
        return ByteBuffer.wrap(hello).getInt(HOP_OFFSET);
    }

    /** A stranger gets no MAC, against which it could test guesses. */
    byte[] answer(byte[] hello, Answer answer) {
        byte[] bytes = ByteBuffer.allocate(ANSWER_BYTES)
                .put((byte) answer.status)
                .putLong(answer.received)
                .putLong(answer.consumed)
                .array();
        return answer.status == OTHER_SECRET ? bytes : secret.sign("answer", hello, bytes);
    }

    Answer readAnswer(byte[] hello, byte[] answer) {
        ByteBuffer bytes = ByteBuffer.wrap(answer);
        return secret.isSigned("answer", hello, answer)
                ? new Answer(bytes.get(), bytes.getLong(), bytes.getLong())
                : new Answer(OTHER_SECRET, 0, 0);
    }
}
