/** Subscriptions: clocks, the evaluation that they share, filters and the delivery of frames. All on a dataset's thread. */
@NullMarked
package dev.orrery.server.internal.stream;

import org.jspecify.annotations.NullMarked;
