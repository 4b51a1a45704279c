package dev.orrery.examples;

import dev.orrery.client.Frame;
import dev.orrery.client.OrreryClient;
import dev.orrery.client.Subscription;
import dev.orrery.geo.Rectangle;

/** Prints what moves around Zürich, twice a second, until it is stopped. Takes the server's URL; start {@link Feed} first. */
public final class Follow {
    private Follow() {}

    public static void main(String[] arguments) {
        Subscription zurich = Subscription.live().rate(2).region(Rectangle.ofDegrees(8.4, 47.3, 8.7, 47.5));
        try (OrreryClient client =
                OrreryClient.connect(arguments.length > 0 ? arguments[0] : "http://localhost:7400")) {
            client.dataset("fleet").subscribe(zurich, Follow::print).ended().join();
        }
    }

    private static void print(Frame frame) {
        if (frame.followsReconnect()) {
            System.out.println("The server is back.");
        }
        frame.forEachLeft((id, slot) -> System.out.println(id + " has left"));
        frame.forEachEntered(entity -> System.out.println(entity.id() + " has entered"));
        frame.forEach(entity -> System.out.println(frame.time() + " " + entity.id() + " " + entity.cartographic()));
    }
}
