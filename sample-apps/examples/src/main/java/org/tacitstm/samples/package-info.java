/**
 * The command line of the small samples. Each sample has a package of its own, and checks its own
 * result.
 */
package org.tacitstm.samples;
