/**
 * Measures permissiveness: the share of random opaque histories that an algorithm accepts. Nothing
 * is timed, so the figures do not depend on the machine.
 */
package org.tacitstm.benchmarks.permissiveness;
