/** A data source whose database work commits and rolls back together with memory. */
package org.tacitstm.jdbc;
