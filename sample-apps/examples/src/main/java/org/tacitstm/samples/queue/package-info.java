/**
 * Bounded queues that block with retry. A consumer waits on several of them at once with orElse.
 */
package org.tacitstm.samples.queue;
