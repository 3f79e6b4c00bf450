//! Stops that wait for a crew.

use super::parts::Doing;
use super::run::Run;

impl Run {
    fn begin_repair(&mut self, machine: usize) {
        self.machines[machine].doing = Doing::UnderRepair;
        self.calendar
            .set(machine, self.now + self.calls[machine][0].repair);
    }

    pub(super) fn call_crew(&mut self, machine: usize) {
        let crew = &mut self.crews[self.calls[machine][0].crew];
        if crew.free > 0 {
            crew.free -= 1;
            return self.begin_repair(machine);
        }
        crew.waiting.push_back(machine as u32);
        self.machines[machine].doing = Doing::WaitingForCrew;
        self.machines[machine].since = self.now;
        self.calendar.clear(machine);
    }

    pub(super) fn end_repair(&mut self, machine: usize) {
        let Some(call) = self.calls[machine].pop_front() else {
            return;
        };
        self.machines[machine].doing = if self.calls[machine].is_empty() {
            Doing::Working
        } else {
            Doing::WorkingUntilCall
        };
        self.calendar.set(machine, self.now + call.then);
        let crew = &mut self.crews[call.crew];
        let Some(next) = crew.waiting.pop_front().map(|next| next as usize) else {
            crew.free += 1;
            return;
        };
        let waited = self.counted_since(self.machines[next].since);
        let station = self.machines[next].station as usize;
        self.nodes[station].crew_waits[self.calls[next][0].stop] += waited;
        self.begin_repair(next);
    }
}
