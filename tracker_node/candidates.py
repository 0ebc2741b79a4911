"""Decides which of the things that the cameras call a ball is the ball. The others are its rivals."""

import cmath
from collections.abc import Callable

from soccer_core.field import HULL_CONTACT
from soccer_core.geometry import Rect, Vec
from tracker_node import contact
from tracker_node.ball_filter import JUMP_SIGMAS, MAX_SPEED
from tracker_node.cameras import NEVER, ONBOARD, Cameras, Records
from tracker_node.hypothesis import HIDDEN_TIMEOUT, Exposure, Hypothesis
from tracker_node.launch import Departure, Launch, launch_from, launch_from_hiding
from tracker_node.learning import BallLearner
from tracker_node.rebounds import rebound, wall_ahead

MAX_RIVALS = 8
RIVAL_TIMEOUT = 0.15  # s: a rival is kept at least so long, as a slow camera may miss a fast ball three times running
CONFIRMED = 0.25  # the confidence at which a first ball is published (ZJUNlict eq. 4)
CERTAIN = 0.9  # and at which a rival may replace a ball that is no different from it
MOVING_SPEED, RESTING_SPEED = 1.0, 0.1  # m/s

# A kick or a deflection: a rival that appears beside the ball, just as the ball goes missing.
TOUCH_MARGIN = 0.05  # m: a robot this near the ball may have touched it
JUMP_MARGIN, FIRST_JUMP_MARGIN = 0.05, 0.35  # m beyond what the fastest ball covers: to the rival, and to its start
LOW_NOISE, CLEAR_JUMP = 0.01, 12.0  # with less noise in m, one detection is enough if it is so many deviations off
MIN_PUSH = 0.035  # m: and if it shows a resting ball this much further from the robot
FRAMES_AT_CONTACT, FRAMES_IN_OPEN = 2, 3  # otherwise the rival needs so many
LEAVING_ANGLE = 0.2  # rad: in the open, a rival that leaves the ball this straight needs no more than at a robot
OUTLIER_FRAMES, OUTLIER_RADIUS = 2, 0.3  # a rival with no more frames, within so many metres of a ball seen after it
MIN_FRAME_GAP = 0.012  # s: the least time over which a first velocity is taken

# A step in a camera's view: a rival that runs beside the ball's path, where nothing could have touched it.
MAX_STEP, STEP_DEVIATIONS = 0.25, 3.0  # m; and by how many standard deviations their velocities may differ

# A ball that was moved: a rival that lasts while the ball stays unseen. Pairs are seconds unseen, and its confidence.
MOVED_IN_OPEN = 0.1, 0.45
EMERGED = 0.05, 0.35  # the ball was hidden at a robot, and the rival is near there or moving
MOVED_FROM_PLAY = 0.15, 0.7  # the ball was at a robot or moving, and the rival lies still, far from there
COEXISTED = 0.5, 0.7  # likewise, and it was there before the ball vanished
EMERGED_DISTANCE, INSIDE_ROBOT = 0.5, HULL_CONTACT - 0.02  # m; what is inside a robot is a light on its dribbler
MIN_MOVED_AGE, MAX_LAUNCH_AGE = 0.2, 0.3  # s since the rival's first detection
MAX_KICK_GAP = 0.11  # s between a kick's first two detections; with more, they may be two false ones
DECOY_FRAMES, DECOY_TIMEOUT = 10, 1.0  # a rival that was seen beside the ball so often waits so many seconds
DECOY_RADIUS = 0.03  # m, beyond the noise: a moving ball leaves a detection this near a decoy to the decoy
GHOST_TIMEOUT, GHOST_LIFE, GHOST_SPEED = 0.15, 1.0, 0.5  # s, s, m/s: a short-lived slow ball that vanishes was false
RETURN_RADIUS = 0.3  # m: and so was one that young, if a ball shows again this near to where the hidden one was

# A spare ball: the ball rests, and a rival has been put into the field or is being played.
PUT_IN_AGE, PLAYED_AGE, SPARE_FRAMES = GHOST_LIFE, 2.0, 60


class Candidates:
    """The ball and its rivals, each a hypothesis with a filter of its own."""

    def __init__(self, cameras: Cameras, learner: BallLearner) -> None:
        self.ball: Hypothesis | None = None
        self.rivals: list[Hypothesis] = []
        self.last_sensed = NEVER  # when a ball sensor last had it
        self._cameras, self._learner = cameras, learner
        self._last_in_field = NEVER  # when it was last within the lines
        self._before_kick: Hypothesis | None = None  # the ball before the last kick, in case that was a false detection
        self._before_move: Hypothesis | None = None  # likewise, the hidden ball before it seemed to be moved

    def review(self, time: float, lines: Rect) -> None:
        """Corrects a choice that has turned out wrong. Call it once a cycle."""
        if self._before_move:
            self._undo_false_move(time)
        if ball := self.ball:
            if lines.contains((ball.position.real, ball.position.imag)):  # type: ignore[arg-type]
                self._last_in_field = time
            if self.rivals and not ball.near_contact and abs(ball.velocity) < RESTING_SPEED:
                self._leave_spare(ball, time, lines)

    def _leave_spare(self, ball: Hypothesis, time: float, lines: Rect) -> None:
        """Replaces a resting ball by one that was put into the field while it lay outside, or that is being played."""
        for rival in self.rivals:
            if rival.confidence(time) > CERTAIN and lines.contains(Vec(rival.position.real, rival.position.imag)):
                age = time - rival.first_seen
                put_in = rival.first_seen > self._last_in_field and age > PUT_IN_AGE
                is_spare = age > PLAYED_AGE and ball.frames > SPARE_FRAMES
                may_be_false = time - ball.first_seen < GHOST_LIFE
                if put_in or (abs(rival.velocity) > MOVING_SPEED and (is_spare or may_be_false)):
                    self._promote(rival)
                    return

    def _undo_false_move(self, time: float) -> None:
        """Puts the ball back where it was hidden, if what replaced it soon vanishes in the open, leaving no rival."""
        ball = self.ball
        if ball and time - ball.last_seen > GHOST_TIMEOUT:
            short_lived = ball.last_seen - ball.first_seen < GHOST_LIFE
            alone = all(rival.confidence(time) < CONFIRMED for rival in self.rivals)
            if short_lived and alone and not ball.near_contact and abs(ball.velocity) < GHOST_SPEED:
                self.ball = self._before_move
            self._before_move = None

    def own_detections(self, ball: Hypothesis, exposure: Exposure, places: list[complex]) -> list[complex]:
        """Returns the detections that the ball may take. A moving ball's wide gate would take in those of others too.

        A rival that lasts and lies still keeps its own. So does the old ball, while only one detection shows a kick.
        """
        noise, before = exposure.noise, self._before_kick
        if before and ball.frames == 1 and exposure.time > ball.last_seen:
            places = _nearer(places, ball.first_detections[0][1], before.position)
        for rival in self.rivals if abs(ball.velocity) > MOVING_SPEED else ():
            lasting = rival.frames_beside_ball > 1 or (rival.frames >= FRAMES_IN_OPEN and rival is not before)
            if lasting and abs(rival.velocity) < GHOST_SPEED:
                places = [each for each in places if abs(each - rival.position) > DECOY_RADIUS + JUMP_SIGMAS * noise]
        return places

    def update_rivals(self, exposure: Exposure, places: list[complex]) -> list[Hypothesis]:
        """Gives each rival its detection, and starts new ones on the rest. Returns those that were seen."""
        self.rivals = [rival for rival in self.rivals if self._lasts(rival, exposure.time)]
        ball, seen = self.ball, []
        for rival in self.rivals:
            own = places
            if rival.frames == 1 and ball and rival.last_seen <= ball.last_seen:  # it has no velocity to gate by
                own = _nearer(places, rival.position, ball.position)
            if own and (place := rival.claim(exposure, own, self._learner.physics)) is not None:
                places.remove(place)
                seen.append(rival)
        for place in places[: max(0, MAX_RIVALS - len(self.rivals))]:
            rival = Hypothesis(self._cameras, exposure.time, place, exposure.noise)
            rival.update(exposure, place)
            self.rivals.append(rival)
            seen.append(rival)
        return seen

    def _lasts(self, rival: Hypothesis, time: float) -> bool:
        """Returns whether a rival is kept. An outlier beside the ball is not, or it would take up the next kick."""
        ball = self.ball
        stood_in = rival.frames <= OUTLIER_FRAMES and not rival.frames_beside_ball
        outlived = ball and stood_in and rival.last_seen < ball.last_seen
        if ball and outlived and abs(rival.position - ball.position) < OUTLIER_RADIUS:
            return False
        return time - rival.last_seen < RIVAL_TIMEOUT or rival.confidence(time) > 0

    def is_left_behind(self, seen: list[Hypothesis], time: float, robots: Callable[[], Records]) -> bool:
        """Returns whether what is taken for the ball lies still, though a rival has just been kicked from beside it."""
        ball = self.ball
        return ball is not None and any(_runs_from(ball, each) and _was_kicked(each, robots(), time) for each in seen)

    def elect(self, seen: list[Hypothesis], exposure: Exposure, robots: Records, airborne: bool) -> Launch | None:
        """Makes one of the rivals in a frame without the ball the new ball, if it qualifies. Returns any launch."""
        ball, time = self.ball, exposure.time
        if ball is None:
            if (best := max(seen, key=lambda rival: rival.confidence(time))).confidence(time) > CONFIRMED:
                self._promote(best)
            return None
        for rival in sorted(seen, key=lambda rival: abs(rival.position - ball.position)):
            if rival is self._before_kick and not _is_sure_kick(rival, ball):
                self._promote(rival)
                self.rivals.append(ball)  # in case it is this detection that is false
                break
            if self._has_returned(ball, rival, robots):
                self._promote(rival)
                self._before_kick = None  # the false ball must not take over again with its next detection
                break
            if _continues(ball, rival, exposure.noise) or (not airborne and _comes_from(ball, rival)):
                if (launch := self._follow(ball, rival, exposure, robots, airborne)) or rival not in self.rivals:
                    return launch
                if rival.frames < FRAMES_IN_OPEN:
                    continue
            if not airborne and self._was_moved(ball, rival, time, robots):
                self._promote(rival)
                self._before_move = ball
                if abs(rival.velocity) > MOVING_SPEED and time - rival.first_seen < MAX_LAUNCH_AGE:
                    launch = launch_from_hiding(_departure(rival), robots, time)
                    rival.start_sliding(launch, self._learner.model.roll_share)
                    return launch
                break
        return None

    def _follow(
        self, ball: Hypothesis, rival: Hypothesis, exposure: Exposure, robots: Records, airborne: bool
    ) -> Launch | None:
        """Lets the ball go on as a rival that continues it, once that has enough frames. Returns any launch.

        A robot or a wall explains a change of course, so next to one the rival needs fewer.
        """
        physics, noise, jump = self._learner.physics, exposure.noise, rival.position - ball.position
        gap = min(rival.first_seen - ball.last_seen, HIDDEN_TIMEOUT)
        before = ball.position - ball.velocity * (ball.time - rival.first_seen + gap / 2)  # where it left its course
        reach = HULL_CONTACT + TOUCH_MARGIN + 2 * noise + gap / 2 * abs(ball.velocity)
        robot = None if airborne else contact.nearest(robots, before, reach)
        normal, is_goal = (0j, False) if airborne or robot else wall_ahead(physics, before, ball.velocity)
        if robot or normal:
            clear = noise < LOW_NOISE and abs(jump) > CLEAR_JUMP * noise
            at_once = clear and not contact.nearest(robots, rival.position, INSIDE_ROBOT)
            if (
                robot and abs(ball.velocity) < GHOST_SPEED
            ):  # a push takes it well away; noise and a dribbler's light do not
                away = abs(rival.position - robot.position) - abs(ball.position - robot.position)
                at_once = at_once and away > MIN_PUSH
            needed = 1 if at_once else FRAMES_AT_CONTACT
        elif abs(rival.velocity) < GHOST_SPEED < MOVING_SPEED < abs(ball.velocity):
            return None  # nothing in the open stops a fast ball dead
        else:
            needed = FRAMES_AT_CONTACT if _leaves(ball, rival) else FRAMES_IN_OPEN
        if rival.frames < needed:
            return None
        if not (robot or normal or airborne) and exposure.slot != ONBOARD and _runs_beside(ball, rival):
            self.rivals.remove(rival)
            ball.update(*rival.first_detections[-1], stepped=True)
            return None
        self._promote(rival)
        if normal:
            leaving, rolls_from = rebound(physics, ball.velocity, normal, is_goal)
            rival.set_state(rival.position, leaving if rival.frames == 1 else rival.velocity)
            rival.slide = rival.first_seen - gap / 2, 0.0, rolls_from
            return Launch(rival.slide[0], before, leaving, ball.velocity, touched=True)
        if rival.frames == 1:
            velocity = ball.velocity + jump / max(MIN_FRAME_GAP, rival.first_seen - ball.last_seen)
            rival.set_state(rival.position, velocity * (MAX_SPEED / max(MAX_SPEED, abs(velocity))))
        launch = launch_from(before, ball.velocity, _departure(rival), robots, exposure.time)
        rival.start_sliding(launch, self._learner.model.roll_share)
        return launch._replace(touched=robot is not None)

    def _has_returned(self, ball: Hypothesis, rival: Hypothesis, robots: Records) -> bool:
        """Returns whether a rival is the ball that was given up for a young and idle one, back where it vanished."""
        return (
            self._before_move is not None
            and rival.first_seen - ball.first_seen < GHOST_LIFE
            and abs(ball.velocity) < GHOST_SPEED
            and abs(rival.position - self._before_move.position) < RETURN_RADIUS < abs(rival.position - ball.position)
            and not contact.nearest(robots, rival.position, INSIDE_ROBOT)
        )

    def _promote(self, rival: Hypothesis) -> None:
        """Makes a rival the ball. The old ball becomes a rival, if the new one only appeared after it."""
        old, self.ball, self._before_move = self.ball, rival, None
        self.rivals.remove(rival)
        self._before_kick = old if old and rival.first_seen > old.last_seen else None
        if self._before_kick:
            self.rivals.append(self._before_kick)
        if old:
            rival.take_over_from(old)

    def _was_moved(self, ball: Hypothesis, rival: Hypothesis, time: float, robots: Records) -> bool:
        """Returns whether the ball has been unseen, and the rival seen, for long enough to be the same thing.

        A rival that a robot has just kicked need not wait, if the ball is idle or lost elsewhere, or left behind.
        """
        far = abs(rival.position - ball.position) > EMERGED_DISTANCE
        unseen, confidence = time - max(ball.last_seen, self.last_sensed), rival.confidence(time)
        is_elsewhere = far and (_lies_idle(ball, robots) or unseen > MAX_LAUNCH_AGE)
        if (is_elsewhere or _runs_from(ball, rival)) and _was_kicked(rival, robots, time):
            return True
        if rival.frames_beside_ball > DECOY_FRAMES:
            return unseen > DECOY_TIMEOUT and confidence > CERTAIN and not ball.near_contact
        emerged, idle = not far or abs(rival.velocity) > MOVING_SPEED, _lies_idle(ball, robots)
        may_be_false = idle and ball.last_seen - ball.first_seen < GHOST_LIFE
        coexisted = rival.first_seen < ball.last_seen and not may_be_false
        if not ball.near_contact and (emerged or (idle and not coexisted)):
            timeout, needed = MOVED_IN_OPEN
            return unseen > timeout and confidence > max(needed, ball.confidence(time))
        emerged = emerged and not contact.nearest(robots, rival.position, INSIDE_ROBOT)
        timeout, needed = EMERGED if emerged else COEXISTED if coexisted else MOVED_FROM_PLAY
        return unseen > timeout and confidence > needed and (emerged or time - rival.first_seen > MIN_MOVED_AGE)


def _nearer(places: list[complex], own: complex, other: complex) -> list[complex]:
    """Returns the places that are nearer to `own` than to `other`."""
    return [each for each in places if abs(each - own) < abs(each - other)]


def _continues(ball: Hypothesis, rival: Hypothesis, noise: float) -> bool:
    """Returns whether the ball went missing just before the rival appeared, and could have got to where that is."""
    gap = rival.first_seen - ball.last_seen
    reach = MAX_SPEED * (min(gap, HIDDEN_TIMEOUT) + rival.last_seen - rival.first_seen) + JUMP_MARGIN
    first_reach = MAX_SPEED * min(gap, 2 * HIDDEN_TIMEOUT) + FIRST_JUMP_MARGIN
    return (
        gap > 0
        and not rival.frames_beside_ball
        and not _darts_toward(ball, rival)
        and abs(rival.position - ball.position) < reach + JUMP_SIGMAS * noise
        and abs(rival.first_detections[0][1] - ball.position) < first_reach + JUMP_SIGMAS * noise
    )


def _darts_toward(ball: Hypothesis, rival: Hypothesis) -> bool:
    """Returns whether a young rival began well away from a long-hidden ball, and runs at it.

    Two lights on different dribblers look like that, and no kick does.
    """
    began, now = (abs(place - ball.position) for place in (rival.first_detections[0][1], rival.position))
    is_hidden = rival.first_seen - ball.last_seen > MAX_LAUNCH_AGE
    return is_hidden and rival.frames < FRAMES_IN_OPEN and began > max(now, OUTLIER_RADIUS)


def _comes_from(ball: Hypothesis, rival: Hypothesis) -> bool:
    """Returns whether the rival's path, traced back, meets the ball at about the time when that went missing.

    This holds however long the ball was unseen, and though a dribbler's light stood in for it for a frame.
    """
    if rival.frames_beside_ball > 1 or not _leaves(ball, rival):
        return False
    age = abs(rival.first_detections[0][1] - ball.position) / (abs(rival.velocity) + rival.speed_error)
    return age < MAX_LAUNCH_AGE and rival.first_seen - age > ball.last_seen - 2 * HIDDEN_TIMEOUT


def _was_kicked(rival: Hypothesis, robots: Records, time: float) -> bool:
    """Returns whether a young rival has left a robot's front, clearly faster than that robot."""
    young = rival.frames >= FRAMES_AT_CONTACT and time - rival.first_seen < MAX_LAUNCH_AGE
    if not (young and rival.speed_error < MOVING_SPEED < abs(rival.velocity)):
        return False
    if any(exposure.time - rival.first_seen > MAX_KICK_GAP for exposure, _ in rival.first_detections[:2]):
        return False
    kicker = launch_from_hiding(_departure(rival), robots, time).kicker
    return kicker is not None and abs(rival.velocity - kicker.velocity) > MOVING_SPEED + rival.speed_error


def _runs_from(ball: Hypothesis, rival: Hypothesis) -> bool:
    """Returns whether a fast rival began beside a slow ball, which may then be only a light on the dribbler."""
    began_beside = abs(rival.first_detections[0][1] - ball.position) < RETURN_RADIUS
    is_fast = rival.frames >= FRAMES_IN_OPEN and abs(rival.velocity) > MOVING_SPEED
    return began_beside and is_fast and abs(ball.velocity) < GHOST_SPEED


def _lies_idle(ball: Hypothesis, robots: Records) -> bool:
    """Returns whether the ball is slow, and no robot is near it."""
    return abs(ball.velocity) < GHOST_SPEED and not contact.nearest(robots, ball.position, EMERGED_DISTANCE)


def _runs_beside(ball: Hypothesis, rival: Hypothesis) -> bool:
    """Returns whether the rival is near a moving ball and has its velocity, as after a step in a camera's view."""
    alike = abs(rival.velocity - ball.velocity) < STEP_DEVIATIONS * rival.speed_error + RESTING_SPEED
    return alike and abs(ball.velocity) > GHOST_SPEED and abs(rival.position - ball.position) < MAX_STEP


def _leaves(ball: Hypothesis, rival: Hypothesis) -> bool:
    """Returns whether the rival runs straight away from the ball, as no false detection does."""
    if abs(rival.velocity) < MOVING_SPEED + rival.speed_error:
        return False
    return abs(cmath.phase((rival.position - ball.position) / rival.velocity)) < LEAVING_ANGLE


def _is_sure_kick(before: Hypothesis, after: Hypothesis) -> bool:
    """Returns whether a kick stands though the old ball shows again, which is then a light on the dribbler."""
    return after.frames >= FRAMES_IN_OPEN or (after.frames >= FRAMES_AT_CONTACT and _leaves(before, after))


def _departure(rival: Hypothesis) -> Departure:
    """Returns when and where it was first seen, and how it moves."""
    return Departure(rival.first_seen, rival.first_detections[0][1], rival.velocity, rival.speed_error)
