package org.tacitstm.seats;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The reservations as the database keeps them. This is ordinary Spring code. */
@Component
class Ledger {
  private final JdbcClient database;

  Ledger(JdbcClient database) {
    this.database = database;
  }

  long nextId() {
    return database.sql("select nextval('reservation_id')").query(Long.class).single();
  }

  void add(Reservation reservation) {
    database
        .sql("insert into reservation values (?, ?)")
        .params(reservation.id(), reservation.customer())
        .update();
    for (int place = 0; place < reservation.seats().size(); place++) {
      database
          .sql("insert into booked_seat values (?, ?, ?)")
          .params(reservation.seats().get(place), reservation.id(), place)
          .update();
    }
  }

  void remove(long id) {
    database.sql("delete from reservation where id = ?").param(id).update();
  }

  /** Returns all reservations in the order of their numbers. */
  List<Reservation> all() {
    Map<Long, Reservation> found = new TreeMap<>();
    database
        .sql(
            "select id, customer, seat from reservation join booked_seat on reservation = id"
                + " order by place_in_list")
        .query(
            row -> {
              String customer = row.getString("customer");
              found
                  .computeIfAbsent(
                      row.getLong("id"), id -> new Reservation(id, customer, new ArrayList<>()))
                  .seats()
                  .add(row.getString("seat"));
            });
    return List.copyOf(found.values());
  }
}
