/**
 * The combination that the AVSTM paper proposes: TL2 while conflicts are rare, and AVSTM once a
 * transaction keeps losing.
 */
package org.tacitstm.internal.algorithm.nonblocking.tl2avstm;
