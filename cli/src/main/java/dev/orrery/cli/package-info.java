/** The {@code orrery} commands. They parse arguments and print results; the work is the other modules'. */
@NullMarked
package dev.orrery.cli;

import org.jspecify.annotations.NullMarked;
