/**
 * Measures the random exploration by mutating every statement and condition of the algorithms. All
 * mutants share one sandbox, in which a switch turns on one at a time.
 */
package org.tacitstm.verification.mutation;
