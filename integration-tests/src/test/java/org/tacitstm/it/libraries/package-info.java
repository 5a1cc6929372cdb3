/**
 * Tests of how the application is told from its libraries, and of what Tacit says when a rollback
 * leaves a change behind.
 */
package org.tacitstm.it.libraries;
