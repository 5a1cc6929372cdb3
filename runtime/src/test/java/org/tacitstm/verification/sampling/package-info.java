/**
 * Seeded random programs and schedules. They are longer and wider than the exhaustive ones, and run
 * the algorithms with the parameters that they ship with.
 */
package org.tacitstm.verification.sampling;
