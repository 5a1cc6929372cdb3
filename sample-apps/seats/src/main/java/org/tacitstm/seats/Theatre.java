package org.tacitstm.seats;

import static org.tacitstm.seats.Refusal.Kind.CONFLICT;
import static org.tacitstm.seats.Refusal.Kind.MALFORMED;
import static org.tacitstm.seats.Refusal.Kind.UNKNOWN;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.tacitstm.annotation.Atomic;

/**
 * Three maps and a database that must agree. The methods change them as they go and simply throw
 * when they meet an obstacle: there is no lock, no checking first, and no code to put things back.
 */
@Service
class Theatre {
  private static final String ROWS = "ABCDEFGHIJ";
  private static final int SEATS_IN_ROW = 20;
  private static final int SEATS_PER_CUSTOMER = 8;
  private static final Long FREE = 0L;

  private final Map<String, Long> reservationOfSeat = new LinkedHashMap<>();
  private final Map<Long, Reservation> reservations = new TreeMap<>();
  private final Map<String, Integer> seatsOfCustomer = new HashMap<>();
  private final Ledger ledger;

  /** Whether the maps and the database agree, with the figures that they agree on. */
  record Audit(boolean consistent, int reservations, int seatsTaken) {}

  Theatre(Ledger ledger) {
    this.ledger = ledger;
    for (int row = 0; row < ROWS.length(); row++) {
      for (int number = 1; number <= SEATS_IN_ROW; number++) {
        reservationOfSeat.put(ROWS.substring(row, row + 1) + number, FREE);
      }
    }
    ledger.all().forEach(this::hold);
  }

  @Transactional
  Reservation reserve(String customer, List<String> seats) {
    return take(new Reservation(ledger.nextId(), customer, seats));
  }

  /** If the new seats cannot be had, the customer keeps the old ones. */
  @Transactional
  Reservation exchange(long id, List<String> seats) {
    return take(new Reservation(id, cancel(id).customer(), seats));
  }

  @Transactional
  Reservation cancel(long id) {
    Reservation reservation = reservations.remove(id);
    if (reservation == null) {
      throw new Refusal(UNKNOWN, "There is no reservation " + id);
    }
    reservation.seats().forEach(seat -> reservationOfSeat.put(seat, FREE));
    seatsOfCustomer.merge(reservation.customer(), -reservation.seats().size(), Integer::sum);
    seatsOfCustomer.remove(reservation.customer(), 0);
    ledger.remove(id);
    return reservation;
  }

  @Atomic
  List<Reservation> reservations() {
    return new ArrayList<>(reservations.values());
  }

  @Atomic
  List<String> freeSeats() {
    return reservationOfSeat.entrySet().stream()
        .filter(seat -> seat.getValue().equals(FREE))
        .map(Map.Entry::getKey)
        .toList();
  }

  @Atomic
  Audit audit() {
    boolean consistent = true;
    int taken = 0;
    Map<String, Integer> counted = new HashMap<>();
    for (Reservation reservation : reservations.values()) {
      for (String seat : reservation.seats()) {
        consistent &= reservationOfSeat.getOrDefault(seat, FREE) == reservation.id();
        consistent &= counted.merge(reservation.customer(), 1, Integer::sum) <= SEATS_PER_CUSTOMER;
        taken++;
      }
    }
    consistent &= counted.equals(seatsOfCustomer);
    consistent &= taken + freeSeats().size() == reservationOfSeat.size();
    // Memory was read first, so no change to it, and hence to the rows, can have committed since.
    consistent &= reservations().equals(ledger.all());
    return new Audit(consistent, reservations.size(), taken);
  }

  private Reservation take(Reservation reservation) {
    hold(reservation);
    ledger.add(reservation);
    return reservation;
  }

  private void hold(Reservation reservation) {
    for (String seat : reservation.seats()) {
      Long holder = reservationOfSeat.replace(seat, reservation.id());
      if (holder == null) {
        throw new Refusal(MALFORMED, "There is no seat " + seat + ": they run from A1 to J20");
      }
      if (!holder.equals(FREE)) {
        throw new Refusal(CONFLICT, "Seat " + seat + " is taken");
      }
    }
    int held =
        seatsOfCustomer.merge(reservation.customer(), reservation.seats().size(), Integer::sum);
    if (held > SEATS_PER_CUSTOMER) {
      throw new Refusal(CONFLICT, "A customer may hold at most " + SEATS_PER_CUSTOMER + " seats");
    }
    reservations.put(reservation.id(), reservation);
  }
}
