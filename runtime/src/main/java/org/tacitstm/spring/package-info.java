/**
 * A transaction manager under which Spring's {@code @Transactional} covers memory too. It is in
 * {@code tacit-runtime} but not in the agent's jar, whose class loader may not see Spring.
 */
package org.tacitstm.spring;
