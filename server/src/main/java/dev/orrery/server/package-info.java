/** Runs an Orrery server inside your own process. {@link dev.orrery.server.OrreryServer} is all of its public API. */
@NullMarked
package dev.orrery.server;

import org.jspecify.annotations.NullMarked;
