"""Which of the things that the cameras call a ball is the ball."""

from typing import NamedTuple

from soccer_core.geometry import Rect, Vec
from soccer_core.models import BallModel
from tracker_node import contact
from tracker_node.cameras import Records
from tracker_node.contact import HULL
from tracker_node.hypothesis import FASTEST, MISSED, Hypothesis, View
from tracker_node.kalman import NEVER, Array

MOST_RIVALS = 8
VALID = 0.25  # ZJUNlict eq. 4
DECOY = 10  # pictures shared with the ball, after which a rival is known to be something else


class Launch(NamedTuple):
    """The ball changed its course at a stroke."""

    time: float
    origin: Vec
    by_kicker: bool


class Candidates:
    """The ball and its rivals. A kick is a rival that appears beside the ball just as the ball goes missing."""

    def __init__(self, cameras: Records) -> None:
        self.main: Hypothesis | None = None
        self.rivals: list[Hypothesis] = []
        self.felt = NEVER  # when a ball sensor last had it
        self._cameras = cameras
        self._in_field = NEVER  # when it was last within the lines
        self._former: Hypothesis | None = None  # the ball before the last kick, in case that was a ghost
        self._hidden: Hypothesis | None = None  # likewise, the hidden ball before it seemed to be moved

    def review(self, time: float, lines: Rect) -> None:
        """Once a cycle, corrects a choice that has turned out wrong."""
        if self._hidden:
            self._undo_ghost(time)
        if main := self.main:
            if lines.contains(main.position):
                self._in_field = time
            if self.rivals and not main.touched and main.velocity.length < 0.1:
                self._leave_spare(main, time, lines)

    def _leave_spare(self, main: Hypothesis, time: float, lines: Rect) -> None:
        """What lies idle is not the ball, if a new one is put into the field, or another one is being played."""
        for rival in self.rivals:
            if rival.confidence(time) > 0.9 and lines.contains(rival.position):
                put_in = rival.born > self._in_field and time - rival.born > 0.5
                played = time - rival.born > 2.0 and rival.velocity.length > 1.0 and main.pictures > 60
                if put_in or played:
                    self._promote(rival)
                    return

    def _undo_ghost(self, time: float) -> None:
        """If what displaced a hidden ball soon vanishes in the open, the ball is still where it was hidden."""
        main = self.main
        if main and self._hidden and time - main.seen > 0.15:
            if not main.touched and main.seen - main.born < 1.0 and main.velocity.length < 0.5:
                self.main = self._hidden
            self._hidden = None

    def feed_rivals(self, view: View, places: list[Vec], model: BallModel) -> list[Hypothesis]:
        """Gives each rival its detection, and starts new ones on the rest. Returns those that were seen."""
        self.rivals = [rival for rival in self.rivals if rival.confidence(view.time) > 0]
        seen = [rival for rival in self.rivals if rival.claim(view, places, model)]
        for place in places[: max(0, MOST_RIVALS - len(self.rivals))]:
            rival = Hypothesis(self._cameras, view.time, place, view.noise)
            rival.correct(view, place)
            self.rivals.append(rival)
            seen.append(rival)
        return seen

    def elect(self, seen: list[Hypothesis], view: View, robots: Array, airborne: bool) -> Launch | None:
        """After a picture that lacks the ball, makes one of the rivals in it the ball, if it has earned that."""
        main = self.main
        if main is None:
            if (best := max(seen, key=lambda rival: rival.confidence(view.time))).confidence(view.time) > VALID:
                self._promote(best)
            return None
        for rival in sorted(seen, key=lambda rival: rival.position.distance(main.position)):
            if rival is self._former and main.pictures <= 2:
                self._promote(rival)
                break
            if _continues(main, rival, view.noise):
                toucher = None if airborne else contact.nearest(robots, main.position, HULL + 0.05 + 2 * view.noise)
                at_once = toucher and view.time - main.seen < MISSED and view.noise < 0.01
                if rival.pictures >= (1 if at_once else 2 if toucher else 3):
                    self._promote(rival)
                    return _launch(main, rival, toucher)
            elif self._outlasts(main, rival, view.time, robots):
                self._promote(rival)
                self._hidden = main if main.touched else None
                if rival.velocity.length > 1.0 and view.time - rival.born < 0.3:
                    rival.kicked = rival.born - 0.001
                    return Launch(rival.kicked, rival.trail[0][1], False)
                break
        return None

    def _promote(self, rival: Hypothesis) -> None:
        main, self.main, self._hidden = self.main, rival, None
        self.rivals.remove(rival)
        self._former = main if main and rival.born > main.seen else None
        if self._former:
            self.rivals.append(self._former)
        if main:
            rival.succeed(main)

    def _outlasts(self, main: Hypothesis, rival: Hypothesis, time: float, robots: Array) -> bool:
        """Whether the ball has been moved. Decoys, and lights on a dribbler, must wait longer, or for ever."""
        unseen, confidence = time - max(main.seen, self.felt), rival.confidence(time)
        if rival.beside_ball > DECOY:
            return unseen > 1.0 and confidence > 0.9 and not main.touched
        if main.touched:
            emerged = rival.position.distance(main.position) < 0.5 or rival.velocity.length > 1.0
            if emerged and not contact.nearest(robots, rival.position, HULL - 0.02):
                return unseen > 0.05 and confidence > 0.35
            return unseen > 0.15 and time - rival.born > 0.2 and confidence > 0.7
        return unseen > 0.1 and confidence > max(0.45, main.confidence(time))


def _continues(main: Hypothesis, rival: Hypothesis, noise: float) -> bool:
    """Whether the ball could have got to where the rival is, having gone missing just before that appeared."""
    gap = rival.born - main.seen
    reach = FASTEST * (min(gap, MISSED) + rival.seen - rival.born) + 6 * noise + 0.05
    first_step = FASTEST * min(gap, 2 * MISSED) + 6 * noise + 0.05
    near = (
        rival.position.distance(main.position) < reach and rival.trail[0][1].distance(main.position) < first_step + 0.3
    )
    return gap > 0 and not rival.beside_ball and near


def _launch(main: Hypothesis, rival: Hypothesis, toucher: contact.Body | None) -> Launch:
    """Works out where and when the course changed, and starts the new ball sliding."""
    origin, by_kicker = main.position, False
    if toucher and toucher.has_in_mouth(origin, 0.05):
        origin, by_kicker = toucher.at(toucher.grip(origin)), True
    gap = min(rival.born - main.seen, MISSED)
    if rival.pictures == 1:
        velocity = main.velocity + (rival.position - main.position) / max(0.012, gap)
        rival.put(rival.position, velocity.capped(FASTEST))
        rival.kicked = rival.born - gap / 2
    else:
        rival.kicked = rival.born - min(0.15, origin.distance(rival.trail[0][1]) / max(1.0, rival.velocity.length))
    return Launch(rival.kicked, origin, by_kicker)
