/** Between the model and the wire: the frame encoder and decoder, values, and the state JSON. Not part of the public API. */
@NullMarked
package dev.orrery.proto.internal;

import org.jspecify.annotations.NullMarked;
