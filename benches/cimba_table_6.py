"""Times the cimba simulator on configs/table-6.toml, and prints its parts a second and its throughput."""
import pathlib
import time
import tomllib

import cimba

LINE = tomllib.loads((pathlib.Path(__file__).parent.parent / "configs" / "table-6.toml").read_text())
GAP: float = 1 / LINE["arrivals"]["rate"]
SCV: float = LINE["arrivals"]["scv"]
COUNT: int = len(LINE["station"])
SPAN = 100_000.0
RUNS = 5


class Stop(cimba.Model):
    cycle: cimba.Param[float]
    queue: cimba.Container
    room: cimba.Container


class Plant(cimba.Model):
    stops: list[Stop]
    hired: int = 0
    shipped: int = 0
    total: cimba.Output[float]

    @cimba.process
    def feed(self) -> None:
        first = self.stops[0]
        while True:
            gap = cimba.random.exponential(GAP / 2)
            if cimba.random.bernoulli(1 / (2 * SCV)):
                gap += cimba.random.exponential(GAP * SCV)
            cimba.hold(gap)
            if first.room.level() > 0:
                first.room.get(1)
                first.queue.put(1)

    @cimba.process(copies=COUNT)
    def work(self) -> None:
        place = self.hired
        self.hired += 1
        stop = self.stops[place]
        while True:
            stop.queue.get(1)
            cycle = cimba.random.exponential(stop.cycle / 2)
            if cimba.random.bernoulli(1 / (2 * SCV)):
                cycle += cimba.random.exponential(stop.cycle * SCV)
            cimba.hold(cycle)
            if place == COUNT - 1:
                self.shipped += 1
            else:
                self.stops[place + 1].room.get(1)
                self.stops[place + 1].queue.put(1)
            stop.room.put(1)

    @cimba.on_end
    def count(self) -> None:
        self.total = self.shipped


def parts_made(plant: Plant, runs: int, span: float) -> float:
    experiment = cimba.Experiment(plant, replications=runs, window=cimba.Window(warmup=0.0, duration=span), seed=1)
    return float(sum(experiment.run(workers=1)[plant].total.values.flat))


def main() -> None:
    plant, stops = Plant(), []
    for keys in LINE["station"]:
        assert keys["scv"] == SCV
        stop = Stop()
        stop.cycle, stop.room = 1 / keys["rate"], cimba.Container(initial=keys["buffer"] + 1)
        stops.append(stop)
    plant.stops = stops
    parts_made(plant, 1, 1.0)  # The first run compiles the model.
    started = time.process_time()
    parts = parts_made(plant, RUNS, SPAN)
    print(parts / (time.process_time() - started), parts / RUNS / SPAN)


if __name__ == "__main__":
    main()
