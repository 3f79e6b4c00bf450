"""Times the cimba simulator on `table-6` or `crew-line`, and prints its parts a second and its throughput."""
import pathlib
import sys
import time
import tomllib

import cimba

LINE = tomllib.loads((pathlib.Path(__file__).parent.parent / "configs" / "table-6.toml").read_text())
GAP: float = 1 / LINE["arrivals"]["rate"]
SCV: float = LINE["arrivals"]["scv"]
COUNT: int = len(LINE["station"])
CREW_LINE = tomllib.loads((pathlib.Path(__file__).parent / "crew-line.toml").read_text())
CREW_COUNT: int = len(CREW_LINE["station"])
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


class Machine(cimba.Model):
    cycle: cimba.Param[float]
    mtbf: cimba.Param[float]
    mttr: cimba.Param[float]
    queue: cimba.Container
    room: cimba.Container


class Workshop(cimba.Model):
    machines: list[Machine]
    fitters: cimba.Container
    hired: int = 0
    shipped: int = 0
    total: cimba.Output[float]

    @cimba.process(copies=CREW_COUNT)
    def work(self) -> None:
        place = self.hired
        self.hired += 1
        machine = self.machines[place]
        life = cimba.random.exponential(machine.mtbf)
        while True:
            if place > 0:
                machine.queue.get(1)
            left = cimba.random.exponential(machine.cycle)
            while life < left:
                cimba.hold(life)
                left -= life
                self.fitters.get(1)
                cimba.hold(cimba.random.exponential(machine.mttr))
                self.fitters.put(1)
                life = cimba.random.exponential(machine.mtbf)
            life -= left
            cimba.hold(left)
            if place == CREW_COUNT - 1:
                self.shipped += 1
            else:
                self.machines[place + 1].room.get(1)
                self.machines[place + 1].queue.put(1)
            if place > 0:
                machine.room.put(1)

    @cimba.on_end
    def count(self) -> None:
        self.total = self.shipped


def table_6() -> Plant:
    plant, stops = Plant(), []
    for keys in LINE["station"]:
        assert keys["scv"] == SCV
        stop = Stop()
        stop.cycle, stop.room = 1 / keys["rate"], cimba.Container(initial=keys["buffer"] + 1)
        stops.append(stop)
    plant.stops = stops
    return plant


def crew_line() -> Workshop:
    workshop, machines = Workshop(), []
    for keys in CREW_LINE["station"]:
        assert keys["scv"] == 1
        machine = Machine()
        machine.cycle, machine.mtbf, machine.mttr = float(keys["mean"]), float(keys["mtbf"]), float(keys["mttr"])
        machine.room = cimba.Container(initial=keys.get("buffer", 0) + 1)
        machines.append(machine)
    workshop.machines = machines
    workshop.fitters = cimba.Container(initial=CREW_LINE["crew"][0]["size"])
    return workshop


def parts_made(plant: Plant | Workshop, runs: int, span: float) -> float:
    experiment = cimba.Experiment(plant, replications=runs, window=cimba.Window(warmup=0.0, duration=span), seed=1)
    return float(sum(experiment.run(workers=1)[plant].total.values.flat))


def main() -> None:
    plant = {"table-6": table_6, "crew-line": crew_line}[sys.argv[1]]()
    parts_made(plant, 1, 1.0)  # The first run compiles the model.
    started = time.process_time()
    parts = parts_made(plant, RUNS, SPAN)
    print(parts / (time.process_time() - started), parts / RUNS / SPAN)


if __name__ == "__main__":
    main()
