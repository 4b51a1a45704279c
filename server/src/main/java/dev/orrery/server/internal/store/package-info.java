/** Datasets: how batches are validated and applied, and where their entities are kept. */
@NullMarked
package dev.orrery.server.internal.store;

import org.jspecify.annotations.NullMarked;
