package dev.orrery.server.internal.http;

import static java.util.Objects.requireNonNull;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes one connection's HTTP requests, one at a time, to their routes. */
final class RequestHandler extends SimpleChannelInboundHandler<HttpObject> {
    private static final Logger LOG = LoggerFactory.getLogger(RequestHandler.class);

    private final Routes routes;
    private final Services services;
    private final boolean oneTooMany;
    private @Nullable Exchange exchange;
    private @Nullable Body body;

    /** Takes a request's body as it arrives, on the event loop. */
    interface Body {
        /** Retain the buffer to keep it. */
        default void add(ByteBuf part) {}

        void end();

        /** The rest will never come. */
        default void abort() {}
    }

    RequestHandler(Routes routes, Services services, boolean oneTooMany) {
        this.routes = routes;
        this.services = services;
        this.oneTooMany = oneTooMany;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
        if (message instanceof HttpRequest request) {
            if (exchange != null && !exchange.hasMadeWay()) {
                // A client that pipelines must be ready to send its requests again, and so they need no queue here.
                exchange.closeAfterwards();
                return;
            }
            exchange = new Exchange(context.channel(), request);
        }
        Exchange current = requireNonNull(exchange);
        try {
            if (message.decoderResult().isFailure()) {
                current.closeAfterwards();
                throw Refused.badInput("the request is not valid HTTP: "
                        + Text.printable(
                                String.valueOf(message.decoderResult().cause().getMessage())));
            }
            if (message instanceof HttpRequest) {
                body = begin(current);
            }
            if (message instanceof HttpContent part && body != null) {
                body.add(part.content());
            }
            if (message instanceof LastHttpContent && body != null) {
                Body whole = body;
                body = null;
                whole.end();
            }
        } catch (RuntimeException e) {
            abortBody();
            current.refuse(e);
        }
    }

    private Body begin(Exchange current) {
        if (oneTooMany) {
            current.closeAfterwards();
            throw new Refused(
                    503,
                    "the number of connections is past the limit of "
                            + services.limits().connections());
        }
        current.checkOrigin(services.allowedOrigins());
        return routes.route(current);
    }

    private void abortBody() {
        if (body != null) {
            body.abort();
            body = null;
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        abortBody();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("A connection failed", cause);
        context.close();
    }
}
