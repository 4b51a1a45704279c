/** Publishes to an Orrery server, subscribes to it and queries it. Start at {@link dev.orrery.client.OrreryClient}. */
@NullMarked
package dev.orrery.client;

import org.jspecify.annotations.NullMarked;
