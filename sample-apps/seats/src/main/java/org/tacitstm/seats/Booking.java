package org.tacitstm.seats;

import static org.tacitstm.seats.Refusal.Kind.MALFORMED;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A request's body, as it arrived. */
record Booking(@Nullable String customer, @Nullable List<@Nullable String> seats) {
  private static final int LONGEST_NAME = 100;

  String validCustomer() {
    if (customer == null || customer.isBlank() || customer.length() > LONGEST_NAME) {
      throw new Refusal(MALFORMED, "customer must have 1 to " + LONGEST_NAME + " characters");
    }
    return customer.strip();
  }

  List<String> validSeats() {
    if (seats == null || seats.isEmpty()) {
      throw new Refusal(MALFORMED, "seats must list at least one seat, such as A1");
    }
    List<String> names = new ArrayList<>();
    for (String seat : seats) {
      if (seat == null) {
        throw new Refusal(MALFORMED, "seats must not hold null");
      }
      names.add(seat.strip().toUpperCase(Locale.ROOT));
    }
    if (new HashSet<>(names).size() < names.size()) {
      throw new Refusal(MALFORMED, "seats lists a seat twice");
    }
    return List.copyOf(names);
  }
}
