/**
 * Tells the application's classes from those of libraries, and finds the library code that
 * synchronizes itself or owns I/O, whose changes a rollback has to keep whole.
 */
package org.tacitstm.agent.internal.library;
