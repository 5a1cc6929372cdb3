create sequence if not exists reservation_id;

create table if not exists reservation (
  id bigint primary key,
  customer varchar(100) not null
);

create table if not exists booked_seat (
  seat varchar(3) primary key,
  reservation bigint not null references reservation on delete cascade,
  place_in_list int not null
);
