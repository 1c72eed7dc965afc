package org.bxor.transport.internal.link;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.stream.Stream;
import org.bxor.internal.text.Printable;

/** What a host's name stands for. Each method blocks for as long as the system's resolver does. */
public final class HostNames {
    /** Debian gives this to the host's own name, which other hosts know by a real address. */
    private static final String OWN_NAME_ON_DEBIAN = "127.0.1.1";

    private HostNames() {}

    /** Every address of a name, in the system's order. */
    static List<InetSocketAddress> resolve(InetSocketAddress name) throws UnknownHostException {
        try {
            return name.isUnresolved()
                    ? withPort(Stream.of(InetAddress.getAllByName(name.getHostString())), name)
                    : List.of(name);
        } catch (UnknownHostException e) {
            throw new UnknownHostException("the host " + Printable.quoted(name.getHostString()) + " is unknown");
        }
    }

    /** The addresses of a name that this host has, or else the first, so that binding it says what is wrong. */
    public static List<InetSocketAddress> resolveHere(InetSocketAddress name) throws UnknownHostException {
        List<InetSocketAddress> all = resolve(name);
        List<InetSocketAddress> here = all.stream()
                .filter(address -> isLocalAddress(address.getAddress()))
                .toList();
        return here.isEmpty() ? all.subList(0, 1) : here;
    }

    private static boolean isLocalAddress(InetAddress address) {
        try {
            // An interface lists only one of the many loopback addresses of IPv4.
            return address.getHostAddress().startsWith("127.") || NetworkInterface.getByInetAddress(address) != null;
        } catch (SocketException cannotTell) {
            return false;
        }
    }

    /** Whether a name leads only to loopback here, and does not say so itself. */
    public static boolean hidesLoopback(InetSocketAddress name, List<InetSocketAddress> addresses) {
        return addresses.stream().allMatch(address -> address.getAddress().isLoopbackAddress())
                && !name.getHostString().matches("(?i)[\\d.]+|.*:.*|(.*[.-])?localhost\\d?(\\.|\\.localdomain)?");
    }

    /** Whether a name is the one that this host gives itself. */
    public static boolean isOwnName(InetSocketAddress name, List<InetSocketAddress> addresses) {
        try {
            return addresses.stream()
                            .anyMatch(address ->
                                    address.getAddress().getHostAddress().equals(OWN_NAME_ON_DEBIAN))
                    || firstLabel(name.getHostString())
                            .equalsIgnoreCase(
                                    firstLabel(InetAddress.getLocalHost().getHostName()));
        } catch (UnknownHostException hasNoName) {
            return false;
        }
    }

    private static String firstLabel(String name) {
        return name.replaceFirst("\\..*", "");
    }

    /** The addresses at which other hosts can reach this one, with the port of a name. */
    public static List<InetSocketAddress> outward(InetSocketAddress name) throws SocketException {
        return withPort(
                NetworkInterface.networkInterfaces()
                        .flatMap(NetworkInterface::inetAddresses)
                        .filter(address -> !address.isLoopbackAddress()),
                name);
    }

    private static List<InetSocketAddress> withPort(Stream<InetAddress> addresses, InetSocketAddress name) {
        return addresses
                .map(address -> new InetSocketAddress(address, name.getPort()))
                .distinct()
                .toList();
    }
}
