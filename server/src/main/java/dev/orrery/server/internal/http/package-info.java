/** The routes and the websocket, on Netty. Handlers run on event loops, and hand all that may take long to other threads. */
@NullMarked
package dev.orrery.server.internal.http;

import org.jspecify.annotations.NullMarked;
