/** What every part of the server shares. This package and those below it are not part of the public API. */
@NullMarked
package dev.orrery.server.internal;

import org.jspecify.annotations.NullMarked;
