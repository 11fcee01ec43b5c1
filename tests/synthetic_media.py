"""Synthetic music, and videos that show their own frame numbers."""

import wave

import av
import numpy as np

_BITS = 10


def music(bpm, seconds, first=0.0, noise=0.05, rate=16_000, seed=0, jitter=0.008, faster=0.0):
    """A drum on most beats, a lighter stroke between them and a held tune; `faster` is the gain in tempo."""
    random, times = np.random.default_rng(seed), np.arange(round(seconds * rate)) / rate
    short = times[: rate // 5]
    drum = (np.sin(2 * np.pi * 110 * short) + 0.5 * random.normal(size=len(short))) * np.exp(-30 * short)
    stroke = 0.3 * np.sin(2 * np.pi * 2500 * short) * np.exp(-60 * short)
    sound = noise * random.normal(size=len(times)) + 0.1 * np.sin(
        2 * np.pi * 440 * times + np.sin(30 * times)
    )
    beat = first
    while beat < seconds:
        period = 60 / bpm / (1 + faster * beat / seconds)
        for second, hit, chance in ((beat, drum, 0.9), (beat + period / 2, stroke, 0.5)):
            if random.random() < chance:
                place = sound[max(round((second + jitter * random.normal()) * rate), 0) :][: len(hit)]
                place += random.uniform(0.6, 1) * hit[: len(place)]
        beat += period
    return sound / np.abs(sound).max()


def siren(seconds, rate=16_000):
    """A tone that tells the time: it rises from 500 Hz by 200 Hz a second."""
    times = np.arange(round(seconds * rate)) / rate
    return 0.5 * np.sin(2 * np.pi * (500 * times + 100 * times**2))


def siren_second(samples, rate=48_000):
    """The second of the siren at the middle of these samples."""
    spectrum = np.abs(np.fft.rfft(samples * np.hanning(len(samples)), 4 * rate))
    return (spectrum.argmax() / 4 - 500) / 200


def write_wav(path, sound, rate=16_000):
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes((sound * 32_000).astype("<i2").tobytes())
    return path


def write_numbered(path, count, fps=25, codec="h264", sound=None, sound_codec="aac"):
    """Each frame's number is drawn across it in binary, as black and white bars."""
    with av.open(str(path), "w") as file:
        video = file.add_stream(codec, fps, width=160, height=96, pix_fmt="yuv420p")
        video.codec_context.options = {
            "g": "40",
            "sc_threshold": "0" if codec == "h264" else "1000000000",
            "bf": "2",
            "qmax": "3" if codec == "mpeg2video" else "51",
            "preset": "superfast",
        }
        audio = None if sound is None else file.add_stream(sound_codec, 48_000)
        random = np.random.default_rng(0)
        for number in range(count):
            bars = (255 * (number >> np.arange(_BITS) & 1)).astype(np.uint8).repeat(16)
            picture = np.tile(bars, (96, 1))
            # With grain, as from a camera: MPEG files stamp no time on frames that share a packet.
            picture[:32] = random.integers(256, size=(32, 160))
            file.mux(video.encode(av.VideoFrame.from_ndarray(picture, "gray")))
        file.mux(video.encode())
        if audio:
            frame = av.AudioFrame.from_ndarray(sound.astype(np.float32)[None], "flt", "mono")
            frame.sample_rate, frame.pts = 16_000, 0
            file.mux(audio.encode(frame))
            file.mux(audio.encode())
    return path


def number_in(pixels):
    """The frame number in a picture that is as wide as `pixels`."""
    height, width, _ = pixels.shape
    bars = pixels[height // 2, ((np.arange(_BITS) + 0.5) * width / _BITS).astype(int), 1] > 128
    return int(bars @ 2 ** np.arange(_BITS))
