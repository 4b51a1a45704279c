/** The simulated fleet that {@code orrery demo} shows. It is an ordinary user of the client library. */
@NullMarked
package dev.orrery.cli.demo;

import org.jspecify.annotations.NullMarked;
