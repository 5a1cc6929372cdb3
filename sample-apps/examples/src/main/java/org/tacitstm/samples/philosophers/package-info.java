/**
 * The dining philosophers, who take two forks in one transaction. They need no order among the
 * forks to avoid deadlock.
 */
package org.tacitstm.samples.philosophers;
