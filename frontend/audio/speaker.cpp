#include "frontend/audio/speaker.hpp"

#include "core/error.hpp"
#include "core/io/descriptor.hpp"

#include <SDL.h>
#include <fcntl.h>
#include <thread>

namespace minuend {

namespace {

/// Discards stderr while it lives. With no sound card, ALSA prints a dozen lines there.
class DiscardedStderr {
public:
    DiscardedStderr() : saved_(::fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0)) {
        const Descriptor null(::open("/dev/null", O_WRONLY | O_CLOEXEC));
        if (saved_ && null) {
            ::dup2(null.get(), STDERR_FILENO);
        }
    }
    ~DiscardedStderr() {
        if (saved_) {
            ::dup2(saved_.get(), STDERR_FILENO);
        }
    }

private:
    Descriptor saved_;
};

} // namespace

Speaker::Speaker() {
    const DiscardedStderr quiet;
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_AUDIO_DEVICE_APP_NAME, "Minuend");
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) != 0) {
        throw Error(SDL_GetError());
    }
    const SDL_AudioSpec wanted{.freq = 48'000,
                               .format = AUDIO_S16SYS,
                               .channels = 2,
                               .samples = 512,
                               .callback = fill,
                               .userdata = this};
    SDL_AudioSpec given{};
    device_ = SDL_OpenAudioDevice(nullptr, 0, &wanted, &given, SDL_AUDIO_ALLOW_FREQUENCY_CHANGE);
    if (device_ == 0) {
        const std::string reason = SDL_GetError();
        SDL_QuitSubSystem(SDL_INIT_AUDIO);
        throw Error(reason);
    }
    buffer_.emplace(given.freq);
    SDL_PauseAudioDevice(device_, 0);
}

Speaker::~Speaker() {
    SDL_CloseAudioDevice(device_);
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
    if (SDL_WasInit(SDL_INIT_VIDEO) == 0) {
        SDL_Quit();
    }
}

void Speaker::play(std::span<const AudioFrame> frames) {
    const std::scoped_lock lock(mutex_);
    buffer_->push(frames);
}

void Speaker::drain() {
    std::unique_lock lock(mutex_);
    buffer_->flush();
    const std::chrono::milliseconds queued(buffer_->size() * 1000 / audio_rate);
    lock.unlock();
    constexpr std::chrono::milliseconds device_latency{40};
    std::this_thread::sleep_for(queued + device_latency);
}

void Speaker::fill(void* speaker, std::uint8_t* bytes, int size) {
    Speaker& self = *static_cast<Speaker*>(speaker);
    const std::scoped_lock lock(self.mutex_);
    self.buffer_->pull({reinterpret_cast<AudioFrame*>(bytes), size / sizeof(AudioFrame)});
}

} // namespace minuend
