/**
 * Ties a JDBC connection to a transaction. These classes stay out of the boot loader, which cannot
 * see {@code java.sql}; the agent gives each copy of them its own code, as it does for {@code Stm}.
 */
package org.tacitstm.jdbc.internal;
