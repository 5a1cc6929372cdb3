package org.tacitstm.seats;

import java.util.List;

/** Seats held by one customer. */
record Reservation(long id, String customer, List<String> seats) {}
