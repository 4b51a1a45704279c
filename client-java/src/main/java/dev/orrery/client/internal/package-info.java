/** What the commands build on the client. Not part of the public API. */
@NullMarked
package dev.orrery.client.internal;

import org.jspecify.annotations.NullMarked;
