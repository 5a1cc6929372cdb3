package org.tacitstm.seats;

import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The HTTP side. Parsing and writing JSON stay outside the transactions. */
@RestController
class BoxOffice {
  private final Theatre theatre;

  BoxOffice(Theatre theatre) {
    this.theatre = theatre;
  }

  @GetMapping("/seats")
  List<String> freeSeats() {
    return theatre.freeSeats();
  }

  @GetMapping("/reservations")
  List<Reservation> reservations() {
    return theatre.reservations();
  }

  @PostMapping("/reservations")
  @ResponseStatus(HttpStatus.CREATED)
  Reservation reserve(@RequestBody Booking booking) {
    return theatre.reserve(booking.validCustomer(), booking.validSeats());
  }

  @PutMapping("/reservations/{id}")
  Reservation exchange(@PathVariable long id, @RequestBody Booking booking) {
    return theatre.exchange(id, booking.validSeats());
  }

  @DeleteMapping("/reservations/{id}")
  Reservation cancel(@PathVariable long id) {
    return theatre.cancel(id);
  }

  @GetMapping("/audit")
  Theatre.Audit audit() {
    return theatre.audit();
  }

  @ExceptionHandler
  ProblemDetail refuse(Refusal refusal) {
    HttpStatus status =
        switch (refusal.kind) {
          case MALFORMED -> HttpStatus.BAD_REQUEST;
          case UNKNOWN -> HttpStatus.NOT_FOUND;
          case CONFLICT -> HttpStatus.CONFLICT;
        };
    return ProblemDetail.forStatusAndDetail(status, refusal.getMessage());
  }
}
