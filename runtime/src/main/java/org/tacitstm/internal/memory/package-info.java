/**
 * Access to fields and array elements by base and offset. Algorithms touch shared state only
 * through this package, so the schedule explorer sees each step.
 */
package org.tacitstm.internal.memory;
