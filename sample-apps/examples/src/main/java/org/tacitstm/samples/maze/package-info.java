/**
 * Routes wires across a board by Lee's algorithm. Each route is a long transaction that cannot know
 * beforehand what it will touch.
 */
package org.tacitstm.samples.maze;
