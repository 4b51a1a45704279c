/** Runs an Orrery server inside your own process. Begin with {@link dev.orrery.server.OrreryServer}. */
@NullMarked
package dev.orrery.server;

import org.jspecify.annotations.NullMarked;
