/**
 * The agent's arguments: their keys, their valid values and the messages for bad ones. It names the
 * algorithms, but depends on no other package.
 */
package org.tacitstm.internal.config;
